#include "canvolt/commission/bitrate_change.hpp"
#include "canvolt/commission/readdress.hpp"
#include "canvolt/commission/ready_devices.hpp"
#include "canvolt/commission/settings_change.hpp"
#include "canvolt/poll/keep_polling.hpp"
#include "canvolt/poll/poller.hpp"
#include "rig.hpp"

using namespace canvolt;
using namespace canvolt::test;

namespace {

struct Taken {
    Outcome outcome;
    Record reading;
};

Taken take_reading(Rig& rig, const char* device) {
    Taken taken;
    taken.outcome = rig.run([&](Scanner& scanner, const OnChange&) {
        const auto found = find_ready(scanner, selector(scanner, device));
        Poller{scanner, found, 0s}.complete_readings();
        taken.reading = scanner.pack().reading_of(found.front());
    });
    return taken;
}

Outcome set_keys(Rig& rig, const char* device, const Texts& words, std::optional<Duration> hold = {}) {
    return rig.run([&](Scanner& scanner, const OnChange& report) {
        const auto chosen = selector(scanner, device);
        change_settings(scanner, chosen, parse_settings(*chosen.family, words), hold, report);
    });
}

Outcome move_device(Rig& rig, const char* device, const char* to) {
    return rig.run([&](Scanner& scanner, const OnChange& report) {
        const std::array plan{parse_assignment(device, to, rig.families)};
        readdress(scanner, plan, Journal{"", "", plan}, report);
    });
}

bool has_sent_on(const Outcome& outcome, std::string_view id) {
    return std::ranges::any_of(outcome.sent, [id](const auto& sent) { return cut(sent, '#').before == id; });
}

} // namespace

TEST_CASE("a frame that changes a bystander when sent past the gate is stopped by it") {
    struct Misdirected {
        std::string target;
        std::string bystander;
        const char* frame;
        const char* words;
    };
    for (const auto& wrong : std::initializer_list<Misdirected>{
             {"ioxus:1.1", "sech:1.2 automatic=2 cycle=900", "012#FF03000000000000",
              "012, which sech:1.2 uses"},
             {"ioxus:3.1", "sech:3.12", "03C#01DFD94B00000000", "03C, which sech:3.12 uses"},
             {"sech:1.1", "valence:1", "610#0A01000000000000", "valence:1 uses for its charger's status"},
             {"sech:1.1", "valence:2", "600#0A01000000000000", "valence:2 uses for its charger's status"},
             {"sech:1.8", "brusa:1.1", "618#0A01000000000000", "brusa:1.1 uses for its control message"},
             {"sech:4.2", "valence:2", "042#10000000", "answer comes on 442, which valence:2 uses"},
             {"sech:8.15", "maxwell:1", "08F#10000000", "answer comes on 48F, which maxwell:1 uses"},
             {"sech:8.7", "maxwell:0", "087#10000000", "answer comes on 487, which a maxwell device uses"},
             {"ioxus:4.50", "valence:2; sech:4.2", "042#3203000000000000", "answer comes on 442"},
             {"sech:1.1", "ioxus:1.1", "01C#01400A00", "01C, which ioxus:1.1 "},
             {"sech:1.1", "millswood:3", "1E210003#0A01", "millswood:3 uses for its commands"}}) {
        const std::string state{cut(wrong.bystander, ';').before};
        const std::string name{cut(state, ' ').before};
        const std::string sender{cut(wrong.target, ':').before};
        INFO(wrong.target, " beside ", wrong.bystander);
        Rig rig{wrong.target + ";" + wrong.bystander, {sender}};
        rig.filters = split_filters("sim,7FF:7FF").filters;
        const auto outcome = rig.run([&](Scanner& scanner, const OnChange&) {
            scanner.session().send(frame(wrong.frame), rig.families.named(sender));
        });
        rig.wait(100ms);
        CHECK(outcome.status == Status::refused);
        CHECK_MESSAGE(contains(outcome.error, wrong.words), outcome.error);
        CHECK(rig.line_with(name) == state);

        rig.bus.send(frame(wrong.frame));
        rig.wait(100ms);
        CHECK(rig.line_with(name) != state);
    }
}

TEST_CASE("a silent bystander is found over a lossy bus, also where its service identifier is a charger's") {
    for (unsigned seed = 0; seed < 40; ++seed) {
        Rig rig{text("ioxus:1.1; sech:1.2; {}; faults lose=5% late=5% seed={}",
                     seed % 2 == 0 ? "brusa:1.1" : "", seed)};
        CHECK(contains(join(take_reading(rig, "ioxus:1.1").outcome.notes), "sech:1.2"));
        CHECK(rig.line_with("sech") == "sech:1.2");
    }
}

TEST_CASE("a bystander that is plugged in between two rounds of polling is found before the next") {
    Rig rig{"ioxus:1.1; sech:1.2 plug-in=4500ms"};
    const auto outcome = rig.run([&](Scanner& scanner, const OnChange&) {
        keep_polling(scanner, std::array{selector(scanner, "ioxus:1.1")}, 2s, scanner.session().now() + 10s);
    });
    CHECK(contains(join(outcome.notes), "sech:1.2"));
    CHECK(rig.state("sech", "automatic") + rig.state("sech", "cycle") == "");
    CHECK(std::ranges::count(outcome.sent, "012#0101000000000000") >= 2);
}

TEST_CASE("an ioxus module with an even number is reached beside a sech module, and a scan says so") {
    Rig rig{"ioxus:1.50; sech:1.2; sech:1.12"};
    const auto scan = rig.run([](Scanner& scanner, const OnChange&) { scanner.search(); });
    CHECK(join(scan.notes) ==
          "left out the questions to ioxus on 012, which sech:1.2 uses for changes of its "
          "automatic sending; to ask them, take that device off the bus, or name a module with an "
          "even number");
    CHECK(tap_steps(take_reading(rig, "ioxus:1.50").reading).size() == 6);
    CHECK(move_device(rig, "ioxus:1.50", "1.7").commands == "");
    // By way of 2.50, since 1.7 is barred.
    CHECK(move_device(rig, "ioxus:1.50", "2.7").error == "");
    CHECK(rig.line_with("ioxus").starts_with("ioxus:2.7"));
}

TEST_CASE("sech modules on a charger's identifiers are found, read and set another way") {
    Rig rig{"valence:1 modules=1; brusa:1.1; sech:1.2 serial=12; sech:1.5 serial=15; sech:1.8 serial=18"};
    CHECK(rig.scan().starts_with("sech:1.2/12/ok sech:1.5/15/ok sech:1.8/18/ok valence:1/"));
    const auto [outcome, reading] = take_reading(rig, "sech:1.8");
    CHECK(cell_voltages(reading).size() == 48);
    CHECK(reading["serial"] + " " + reading["firmware"] == "18 1.4");
    CHECK(outcome.notes.empty());
    CHECK(set_keys(rig, "sech:1.8", {"automatic=off"}).error == "");

    Rig crowded{"valence:1 modules=1; valence:2 modules=1; sech:1.8"};
    const auto nameless = take_reading(crowded, "sech:1.8");
    CHECK(cell_voltages(nameless.reading).size() == 48);
    CHECK(contains(join(nameless.outcome.notes), "600, which valence:2 uses"));
}

TEST_CASE("where only a module's cells would be a command, the rest of it is read") {
    Rig rig{"sech:4.2; valence:2 modules=1"};
    const auto [outcome, reading] = take_reading(rig, "sech:4.2");
    CHECK((reading.number("voltage_V") && reading.number("cell_min_V") && !reading.number("cell_1_V")));
    CHECK(contains(join(outcome.notes), "442, which valence:2 uses for the request that moves its contactors"));
    CHECK(set_keys(rig, "sech:4.2", {"automatic=status", "cycle=1s"}).ok());
    CHECK(set_keys(rig, "sech:4.2", {"automatic=cells"}).status == Status::refused);
    Rig alone{"sech:8.7 automatic=16 cycle=50"};
    CHECK(set_keys(alone, "sech:8.7", {"cycle=1s"}).error == "");
}

TEST_CASE("a filter does not hide that an address is taken, or who would be left at the old rate") {
    Rig maxwell{"maxwell:1; maxwell:2"};
    maxwell.filters = split_filters("sim,517~7FF").filters;
    CHECK(contains(move_device(maxwell, "maxwell:1", "2").error, "your filter hides"));
    const auto rebaud = maxwell.run([](Scanner& scanner, const OnChange& report) {
        change_bitrate(scanner, selector(scanner, "maxwell"), {500_kbps}, report);
    });
    CHECK((contains(rebaud.error, "would stay at the old rate") && rebaud.commands.empty()));

    Rig ioxus{"ioxus:1.1; ioxus:2.1"};
    ioxus.filters = split_filters("sim,321~7FF").filters;
    CHECK(contains(move_device(ioxus, "ioxus:1.1", "2.1").error, "ioxus:2.1 is taken"));
}

TEST_CASE("a dry run is refused where the real one would be") {
    Rig rig{"ioxus:1.1; sech:1.12"};
    rig.dry_run = true;
    const auto outcome = set_keys(rig, "ioxus:1.1", {"interval=1s"});
    CHECK((contains(outcome.error, "sech:1.12") && outcome.commands.empty() && !has_sent_on(outcome, "01C")));
}

TEST_CASE("one of a sech module's two settings leaves the other alone, at any cycle") {
    for (const unsigned cycle : {5U, 100U, 109U, 500U, 1000U}) {
        Rig rig{text("sech:1.1 automatic=6 cycle={}", cycle)};
        CHECK(set_keys(rig, "sech:1.1", {"automatic=details"}).ok());
        CHECK(rig.line_with("sech") == text("sech:1.1 automatic=8 cycle={}", cycle));
        CHECK(set_keys(rig, "sech:1.1", {"cycle=2s"}).ok());
        CHECK(rig.line_with("sech") == "sech:1.1 automatic=8 cycle=200");
    }
    Rig filtered{"sech:1.1 automatic=6 cycle=50"};
    filtered.filters = split_filters("sim,211~7FF").filters;
    CHECK(set_keys(filtered, "sech:1.1", {"cycle=2s"}).ok());
    CHECK(filtered.line_with("sech") == "sech:1.1 automatic=6 cycle=200");
}

TEST_CASE("nothing more goes to a BMS once another controller speaks, whenever that is") {
    for (const auto* word : {"mode=drive", "mode=standby", "insulation=measure"}) {
        const auto hold = [&](Rig& rig) { return set_keys(rig, "valence:1", {word}, 3s); };
        const auto is_request = [](const std::string& sent) { return sent.starts_with("440#"); };
        Rig clean{"valence:1 modules=1"};
        const auto all = std::ranges::count_if(hold(clean).sent, is_request);
        REQUIRE(all > 5);
        for (std::ptrdiff_t before = 1; before < all; ++before) {
            Rig rig{"valence:1 modules=1"};
            if (before % 2 == 0)
                rig.filters = split_filters("sim,440~7FF").filters;
            rig.bus.wire().set_meddler([&, count = std::ptrdiff_t{0}](const Frame& queued) mutable {
                if (queued.id.value == 0x440 && ++count == before)
                    rig.bus.wire().inbox().push_back(frame("440#00020000"));
                return Wire::Fate::delivered;
            });
            const auto outcome = hold(rig);
            INFO(word, " after ", before);
            CHECK(outcome.status == Status::refused);
            CHECK(contains(outcome.error + join(outcome.notes), "another controller"));
            CHECK(std::ranges::count_if(outcome.sent, is_request) == before);
        }
    }
}
