// Several programs on one maxwell module. tests/kernel/test_two_processes.py has the same with real processes.

#include "canvolt/commission/readdress.hpp"
#include "canvolt/commission/ready_devices.hpp"
#include "canvolt/commission/settings_change.hpp"
#include "canvolt/poll/poller.hpp"
#include "rig.hpp"

#include <filesystem>

using namespace canvolt;
using namespace canvolt::test;

namespace {

/// One of several processes on the rig's bus. Only one runs at a time; each hears what the others have sent and
/// received when its turn comes, as it would from its socket.
class Process final : private Bus {
public:
    Process(Rig& rig, std::vector<Frame>& wire) : rig_{rig}, wire_{wire}, heard_{wire.size()} {}

    void start_reading(Pace pace) { awake_ = scanner_.client_of("maxwell").waker()->wake(module(), pace); }
    void stop_reading() { awake_.reset(); }
    void listen() { scanner_.listen(2s); }
    /// What `read` would print for the interval.
    std::string interval_read() { return pack_.reading_of(module())["interval_ms"]; }
    std::string setting(std::string_view key) {
        return scanner_.client_of("maxwell").configuration().read_settings(module()).at(key);
    }
    std::vector<Change> set(const Texts& words) {
        std::vector<Change> changes;
        const auto chosen = selector(scanner_, "maxwell:1");
        change_settings(scanner_, chosen, parse_settings(*chosen.family, words), {},
                        [&](const Change& change) { changes.push_back(change); });
        return changes;
    }
    void send(const Frame& frame) override {
        rig_.bus.send(frame);
        wire_.push_back(frame);
        own_.insert(wire_.size() - 1);
    }

private:
    DeviceInfo module() {
        if (!module_)
            module_ = find_ready(scanner_, selector(scanner_, "maxwell:1")).front();
        return *module_;
    }

    [[nodiscard]] std::string_view name() const override { return rig_.bus.name(); }
    [[nodiscard]] Time now() const override { return rig_.bus.now(); }
    bool receive(Frame& frame, Time deadline) override {
        while (own_.contains(heard_))
            ++heard_;
        if (heard_ == wire_.size() && rig_.bus.receive(frame, deadline))
            wire_.push_back(frame);
        if (heard_ == wire_.size())
            return false;
        frame = wire_[heard_++];
        frame.bus = name();
        return true;
    }

    Rig& rig_;
    std::vector<Frame>& wire_;
    std::size_t heard_;
    std::set<std::size_t> own_;
    Session session_{
        *this, {.state_file = [this](std::string_view kind) { return text("{}/{}", rig_.folder, kind); }}};
    Pack pack_{rig_.families};
    Scanner scanner_{session_, pack_};
    std::optional<DeviceInfo> module_;
    std::unique_ptr<Undo> awake_;
};

struct SharedModule {
    explicit SharedModule(const char* bench = "maxwell:1 interval=40 mask=1") : rig{bench} {
        rig.keeps_state = true;
    }

    std::string interval() { return rig.state("maxwell", "interval") + "/" + rig.state("maxwell", "mask"); }
    [[nodiscard]] bool has_journal() const { return std::filesystem::exists(rig.folder + "/intervals"); }

    Rig rig;
    std::vector<Frame> wire;
    Process first{rig, wire};
    Process second{rig, wire};
};

void read_module(Scanner& scanner, const OnChange& /*report*/) {
    const auto found = scanner.search();
    Poller poller{scanner, found, 0s};
    poller.complete_readings();
    CHECK(poller.missing(found.at(0)).empty());
}

void only_scan(Scanner& scanner, const OnChange& /*report*/) {
    scanner.search();
}

} // namespace

TEST_CASE("a setting made beside a reader lasts, and the reader goes on hearing everything") {
    for (const auto& [words, result] : {std::pair{Texts{"interval=1s", "mask=7"}, "20/7"},
                                        {Texts{"interval=1s"}, "20/1"},
                                        {Texts{"mask=7"}, "40/7"},
                                        {Texts{"interval=off", "mask=0"}, "0/0"}}) {
        SharedModule bus;
        bus.first.start_reading({1s});
        REQUIRE(bus.interval() == "20/7");
        CHECK(bus.second.setting("interval") == "2000ms");
        const auto changes = bus.second.set(words);
        CHECK(changes.at(0).was == (changes[0].setting == "mask" ? "1" : "2000ms"));
        bus.first.listen();
        CHECK(bus.rig.state("maxwell", "mask") == "7");
        bus.first.stop_reading();
        CHECK(bus.interval() == result);
        CHECK_FALSE(bus.has_journal());
    }
}

TEST_CASE("a setting by another program lasts, even one that equals the temporary one") {
    SharedModule bus;
    bus.first.start_reading({1s});
    bus.first.listen();
    bus.second.send(frame("48F#101407FFFFFFFF01"));
    bus.first.listen();
    bus.first.stop_reading();
    CHECK(bus.interval() == "20/7");
}

TEST_CASE("of two readers, the last to end restores the module, and neither reports the other's setting") {
    for (const bool first_ends_first : {true, false}) {
        for (const Duration second_needs : {200ms, 1000ms}) {
            SharedModule bus;
            bus.first.start_reading({1s});
            bus.second.start_reading({second_needs, second_needs});
            bus.first.listen();
            bus.second.listen();
            CHECK(bus.first.interval_read() + " " + bus.second.interval_read() == "2000 2000");
            (first_ends_first ? bus.first : bus.second).stop_reading();
            CHECK(bus.interval() == text("{}/7", second_needs / 50ms));
            (first_ends_first ? bus.second : bus.first).stop_reading();
            CHECK(bus.interval() == "40/1");
            CHECK_FALSE(bus.has_journal());
        }
    }
}

TEST_CASE("a scan leaves the module of a running reader awake") {
    SharedModule bus;
    bus.first.start_reading({1s});
    CHECK(bus.rig.run(only_scan).commands.empty());
}

TEST_CASE("a reader restores its module at the ID that it has been given meanwhile") {
    SharedModule bus;
    bus.first.start_reading({1s});
    bus.second.send(frame("487#0C015E2044000105"));
    bus.first.stop_reading();
    CHECK(bus.rig.line_with("maxwell") == "maxwell:5 serial=015E20440001 interval=40 mask=1");
}

TEST_CASE("after a kill at any frame of a reading, the next scan restores the module") {
    const auto frames = SharedModule{}.rig.run(read_module).frames;
    for (std::size_t last = 1; last <= frames; ++last) {
        SharedModule bus;
        bus.rig.run(
            [](Scanner& scanner, const OnChange&) {
                Poller{scanner, scanner.search(), 0s}.complete_readings();
            },
            {.frame = last, .stop = Mishap::Stop::kill});
        bus.rig.dry_run = true;
        const auto planned = bus.rig.run(only_scan).commands;
        bus.rig.dry_run = false;
        CHECK(bus.rig.run(only_scan).commands == planned);
        CHECK(bus.interval() == "40/1");
        CHECK_FALSE(bus.has_journal());
    }
}

TEST_CASE("a module that sends all three messages is read as it is") {
    for (const auto* bench :
         {"maxwell:1 interval=1 mask=7", "maxwell:1 interval=20 mask=7", "maxwell:1 interval=255 mask=7"}) {
        SharedModule bus{bench};
        CHECK(bus.rig.run(read_module).commands.empty());
    }
}
