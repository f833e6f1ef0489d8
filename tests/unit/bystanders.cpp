// The cross product: each command on each family, beside each device of another family that shares an
// identifier with it.

#include "canvolt/commission/bitrate_change.hpp"
#include "canvolt/commission/flash/flash_devices.hpp"
#include "canvolt/commission/readdress.hpp"
#include "canvolt/commission/ready_devices.hpp"
#include "canvolt/commission/settings_change.hpp"
#include "canvolt/poll/keep_polling.hpp"
#include "canvolt/poll/poller.hpp"
#include "rig.hpp"

using namespace canvolt;
using namespace canvolt::test;

namespace {

struct Errand {
    std::string name;
    std::function<void(Scanner&, const Selector&, const OnChange&)> run;
};

Errand setting(const Texts& words) {
    return {"set " + join(words, " "),
            [words](Scanner& scanner, const Selector& chosen, const OnChange& report) {
                change_settings(scanner, chosen, parse_settings(*chosen.family, words), 1s, report);
            }};
}

Errand resetting(const char* kind) {
    return {text("reset {}", kind), [kind](Scanner& scanner, const Selector& chosen, const OnChange& report) {
                report(
                    scanner.client_of(chosen.family->name()).reset(find_ready(scanner, chosen).front(), kind));
            }};
}

Errand moving(const std::function<Address(Address)>& destination) {
    return {"set-id", [destination](Scanner& scanner, const Selector& chosen, const OnChange& report) {
                const std::array plan{Assignment{chosen, destination(chosen.address)}};
                readdress(scanner, plan, Journal{"", "", plan}, report);
            }};
}

void run_scan(Scanner& scanner, const Selector& /*chosen*/, const OnChange& /*report*/) {
    scanner.search();
}

void run_read(Scanner& scanner, const Selector& chosen, const OnChange& /*report*/) {
    Poller{scanner, find_ready(scanner, chosen), 0s}.complete_readings();
}

/// As check, monitor, plot and log --poll do.
void run_polling(Scanner& scanner, const Selector& chosen, const OnChange& /*report*/) {
    keep_polling(scanner, {&chosen, 1}, 1s, scanner.session().now() + 5s);
}

void run_unlock(Scanner& scanner, const Selector& chosen, const OnChange& report) {
    report(scanner.client_of(chosen.family->name()).unlock(find_ready(scanner, chosen).front(), {}));
}

void run_set_baud(Scanner& scanner, const Selector& chosen, const OnChange& report) {
    change_bitrate(scanner, chosen, {500_kbps, true}, report);
}

/// Through the bootloader and back.
void run_flash(Scanner& scanner, const Selector& chosen, const OnChange& report) {
    FlashRequest request;
    request.action = FlashRequest::Action::verify;
    request.eeprom = true;
    request.chip = *chosen.family->traits().chips.begin();
    request.image.put(0x200, Bytes{0xFF, 0xFF});
    flash_devices(scanner, chosen, request, report);
}

std::vector<Errand> errands_for(std::string_view family) {
    const Errand unlock{"unlock", run_unlock};
    const Errand set_baud{"set-baud", run_set_baud};
    const std::map<std::string_view, std::vector<Errand>> changes{
        {"maxwell",
         {moving([](Address from) { return Address{from.first % 15U + 1}; }), set_baud, unlock,
          setting({"interval=1s", "mask=7", "peak-delta-limit=2V"}), setting({"master-node=0"}),
          setting({"ucm-node=1"}), resetting("cold"), resetting("clear-latches"), resetting("factory"),
          Errand{"flash", run_flash}}},
        {"ioxus",
         {moving([](Address from) {
              return Address{from.first, from.second + 2U};
          }),
          moving([](Address from) {
              return Address{(from.first + 1U) % 16, 7};
          }),
          set_baud, unlock, setting({"interval=200ms", "sample-interval=100ms", "module-voltage=48"})}},
        {"sech", {setting({"automatic=on", "cycle=500ms"}), resetting("warm"), resetting("bootloader")}},
        {"millswood", {setting({"balancing=on"}), resetting("warm")}},
        {"valence", {setting({"mode=drive"}), setting({"insulation=measure"})}},
        {"brusa", {}}};
    auto errands = changes.at(family);
    errands.insert(errands.end(), {{"scan", run_scan}, {"read", run_read}, {"poll", run_polling}});
    return errands;
}

std::string family_in(std::string_view line) {
    return std::string{cut(line, ':').before};
}

/// A device's bench lines: silent and talking, where it can be both.
Texts manners_of(const std::string& device) {
    const std::map<std::string, Texts> words{{"maxwell", {"", " interval=10 mask=7"}},
                                             {"ioxus", {"", " interval=5"}},
                                             {"sech", {"", " automatic=2 cycle=50"}},
                                             {"millswood", {"", " stream=500ms"}},
                                             {"valence", {" modules=1"}},
                                             {"brusa", {""}}};
    Texts lines;
    for (const auto& more : words.at(family_in(device)))
        lines.push_back(device + more);
    return lines;
}

using Neighbours = std::pair<std::string, std::string>;

/// From the documents: each identifier on which one family listens and another sends or listens.
std::vector<Neighbours> neighbours_by_identifier() {
    std::vector<Neighbours> pairs;
    const auto sech_on = [](unsigned id) { return text("sech:{}.{}", id >> 4 & 0xF, id & 0xF); };
    for (unsigned group = 1; group <= 15; ++group) {
        // Requests on 0G2 and commands on 0GC are data requests, whose lowest bit is that of the module.
        for (const unsigned type : {0x2U, 0xCU}) {
            pairs.emplace_back(text("ioxus:{}.1", group), sech_on(group << 4 | type));
            pairs.emplace_back(text("ioxus:{}.50", group), sech_on(group << 4 | type));
        }
    }
    for (unsigned module = 0; module <= 15; ++module) {
        // Cell voltages on 486 and 487 + 8 × module are bootloader and configuration commands.
        for (const unsigned first : {0x486U, 0x487U})
            pairs.emplace_back(text("maxwell:{}", std::max(module, 1U)), sech_on(first + 8 * module));
    }
    for (unsigned bms = 1; bms <= 4; ++bms) {
        const auto valence = text("valence:{}", bms);
        // Cell voltages on 442 to 446 are mode requests. The BMS's own messages lie from 0C0 to 0D6.
        if (bms > 1)
            pairs.emplace_back(valence, sech_on(0x440 + 2 * (bms - 1)));
        pairs.emplace_back(valence, sech_on(0x0C1 + 6 * (bms - 1)));
        pairs.emplace_back(valence, bms < 4 ? "ioxus:12.1" : "ioxus:13.1");
        // The chargers of BMS 1 and 2 lie on the service requests from 600 to 618.
        for (const auto* sech : {"sech:1.1", "sech:1.2", "sech:1.8"}) {
            if (bms <= 2)
                pairs.insert(pairs.end(), {{valence, sech}, {text("brusa:{}.1", bms), sech}});
        }
        // Chargers 3 and 4 lie among the replies from 501 to 57F.
        pairs.emplace_back(text("brusa:{}.4", bms), text("maxwell:{}", 12 - 2 * bms));
    }
    // Where the errands that move a device would take it.
    pairs.insert(pairs.end(), {{"ioxus:0.1", "sech:1.2"},
                               {"ioxus:0.1", "sech:1.12"},
                               {"maxwell:2", "sech:1.7"},
                               {"maxwell:2", "sech:9.7"}});
    return pairs;
}

constexpr std::array factory_devices{"maxwell:1",   "ioxus:1.1", "sech:1.1",
                                     "millswood:3", "valence:1", "brusa:1.1"};

Outcome run_errand(Rig& rig, const Errand& errand, const std::string& target) {
    return rig.run([&](Scanner& scanner, const OnChange& report) {
        errand.run(scanner, selector(scanner, target), report);
    });
}

/// A bystander's line, but for the note that it did not follow the host to another rate.
std::string settled_state(Rig& rig, const std::string& bystander) {
    rig.wait(3500ms); // the target may go on by itself with what it was told
    rig.bus.set_link({250_kbps});
    return rig.line_with(family_in(bystander) + ":");
}

/// Returns the number of runs.
unsigned check_errands(const std::string& target, const std::string& bystander) {
    unsigned runs = 0;
    for (const auto& line : manners_of(bystander)) {
        const auto bench = manners_of(target).front() + ";" + line;
        // A few devices change each other with no host at all.
        if (Rig idle{bench}; settled_state(idle, bystander) != line)
            continue;
        for (const auto& errand : errands_for(family_in(target))) {
            // Half the runs leave the bystander's family out with -f.
            Rig rig{bench, ++runs % 2 == 0 ? Texts{family_in(target)} : Texts{}};
            const auto outcome = run_errand(rig, errand, target);
            INFO(errand.name, " on ", bench, ": ", outcome.error);
            CHECK(settled_state(rig, bystander) == line);
        }
    }
    return runs;
}

} // namespace

TEST_CASE("each command of the cross product reaches its goal where it is alone") {
    for (const std::string target : factory_devices) {
        for (const auto& errand : errands_for(family_in(target))) {
            Rig rig{manners_of(target).front()};
            INFO(errand.name, " on ", target);
            const auto outcome = run_errand(rig, errand, target);
            CHECK(outcome.error == "");
            CHECK(!contains(join(outcome.notes), "left out the questions to " + family_in(target)));
        }
    }
}

TEST_CASE("no command changes a device of another family at its first address" * doctest::test_suite("slow")) {
    for (const auto* target : factory_devices) {
        for (const auto* bystander : factory_devices)
            CHECK((target == bystander || check_errands(target, bystander) > 0));
    }
}

TEST_CASE("no command changes a device that shares an identifier" * doctest::test_suite("slow")) {
    unsigned runs = 0;
    for (const auto& [one, other] : neighbours_by_identifier())
        runs += check_errands(one, other) + check_errands(other, one);
    MESSAGE(runs, " runs");
    CHECK(runs > 3000);
}
