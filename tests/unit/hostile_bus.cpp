#include "canvolt/commission/bitrate_change.hpp"
#include "canvolt/commission/flash/flash_devices.hpp"
#include "canvolt/commission/readdress.hpp"
#include "canvolt/commission/ready_devices.hpp"
#include "canvolt/commission/settings_change.hpp"
#include "rig.hpp"

#include <random>

using namespace canvolt;
using namespace canvolt::test;

namespace {

using Attempt = std::function<void(Scanner&, const Selector&, const OnChange&)>;

/// Real devices answer queries, so that procedures get past their search. Commands never reach them, and are
/// met with replies of the wrong length and with random frames instead.
class HostileBus final : public Bus {
public:
    HostileBus(Rig& rig, unsigned seed) : rig_{rig}, random_{seed} {}
    [[nodiscard]] std::string_view name() const override { return rig_.bus.name(); }
    [[nodiscard]] Time now() const override { return rig_.bus.now(); }
    [[nodiscard]] std::optional<Link> link() const override { return rig_.bus.link(); }
    void set_link(const Link& link) override { rig_.bus.set_link(link); }

    void send(const Frame& frame) override {
        const auto match = rig_.families.in_use().front()->recognise(frame);
        if (!match || match.message->role != Role::command)
            return rig_.bus.send(frame);
        for (const std::uint32_t offset : {0x80U, 0x100U, 0x105U, 0x205U}) {
            auto reply = frame;
            reply.id.value = frame.id.extended ? frame.id.value : (frame.id.value + offset) & 0x7FF;
            reply.length = static_cast<std::uint8_t>(1 + random_() % 5);
            std::fill(reply.data.begin() + reply.length, reply.data.end(), 0);
            rig_.bus.wire().inbox().push_back(reply);
        }
    }

    bool receive(Frame& frame, Time deadline) override {
        if (now() > Time{1'700'000'000s + 1h})
            FAIL("the procedure does not end");
        if (rig_.bus.receive(frame, std::min(deadline, now() + 20ms)))
            return true;
        if (deadline <= now())
            return false;
        frame = Frame{{static_cast<std::uint32_t>(0x700 + random_() % 0x100)}, {}};
        frame.length = static_cast<std::uint8_t>(random_() % 9);
        std::generate_n(frame.data.begin(), frame.length,
                        [this] { return static_cast<std::uint8_t>(random_()); });
        return true;
    }

private:
    Rig& rig_;
    std::mt19937 random_;
};

} // namespace

TEST_CASE("among random frames and wrong-length replies, each procedure ends and claims nothing") {
    const auto set = [](const char* word) -> Attempt {
        return [word](Scanner& scanner, const Selector& chosen, const OnChange& report) {
            change_settings(scanner, chosen, parse_settings(*chosen.family, Texts{word}), 1s, report);
        };
    };
    const auto reset = [](const char* kind) -> Attempt {
        return [kind](Scanner& scanner, const Selector& chosen, const OnChange& report) {
            report(scanner.client_of(chosen.family->name()).reset(find_ready(scanner, chosen).front(), kind));
        };
    };
    const auto move = [](Scanner& scanner, const Selector& chosen, const OnChange& report) {
        const std::array plan{Assignment{chosen, chosen.address.parts == 1 ? Address{5} : Address{1, 5}}};
        readdress(scanner, plan, Journal{"", "", plan}, report);
    };
    const auto rebaud = [](Scanner& scanner, const Selector& chosen, const OnChange& report) {
        change_bitrate(scanner, chosen, {500_kbps, true, 5s}, report);
    };
    const auto unlock = [](Scanner& scanner, const Selector& chosen, const OnChange& report) {
        report(scanner.client_of(chosen.family->name()).unlock(find_ready(scanner, chosen).front(), {}));
    };
    const auto flash = [](Scanner& scanner, const Selector& chosen, const OnChange& report) {
        flash_devices(scanner, chosen, {}, report);
    };
    const auto rescue = [](Scanner& scanner, const Selector&, const OnChange& report) {
        scanner.client_of("maxwell").rescue(5s, report);
    };

    for (const auto& entry :
         std::initializer_list<std::pair<std::string, Attempt>>{{"maxwell:1", move},
                                                                {"maxwell:1", rebaud},
                                                                {"maxwell:1", unlock},
                                                                {"maxwell:1", flash},
                                                                {"maxwell:1", rescue},
                                                                {"maxwell:1", set("interval=1s")},
                                                                {"maxwell:1", set("ucm-node=3")},
                                                                {"maxwell:1", set("peak-delta-limit=1V")},
                                                                {"maxwell:1", reset("warm")},
                                                                {"maxwell:1", reset("factory")},
                                                                {"maxwell:1", reset("clear-latches")},
                                                                {"ioxus:1.1", move},
                                                                {"ioxus:1.1", rebaud},
                                                                {"ioxus:1.1", unlock},
                                                                {"ioxus:1.1", set("module-voltage=48")},
                                                                {"ioxus:1.1", set("interval=1s")},
                                                                {"sech:2.1", set("automatic=on")},
                                                                {"sech:2.1", reset("warm")},
                                                                {"millswood:3", set("balancing=on")},
                                                                {"millswood:3", reset("warm")},
                                                                {"valence:1", set("mode=drive")},
                                                                {"valence:1", set("insulation=measure")}}) {
        for (unsigned seed = 0; seed < 5; ++seed) {
            Rig rig{entry.first, {std::string{cut(entry.first, ':').before}}};
            HostileBus bus{rig, seed};
            Session session{bus, {}};
            Pack pack{rig.families};
            Scanner scanner{session, pack};
            INFO(entry.first);
            bool has_spoken = false;
            try {
                entry.second(scanner, selector(scanner, entry.first), [&](const Change& change) {
                    has_spoken = true;
                    CHECK((!change.verified() || change.was == change.now));
                });
            } catch (const Error& error) {
                has_spoken = error.status() != Status::done;
            }
            CHECK(has_spoken);
        }
    }
}
