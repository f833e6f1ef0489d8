#include "canvolt/commission/bitrate_change.hpp"
#include "canvolt/commission/production_line.hpp"
#include "canvolt/commission/readdress.hpp"
#include "canvolt/commission/ready_devices.hpp"
#include "canvolt/commission/settings_change.hpp"
#include "rig.hpp"

using namespace canvolt;
using namespace canvolt::test;

namespace {

using Step = std::function<Procedure(Rig&)>;

/// Rows of `device,new`, with semicolons between them.
Step set_id(std::string rows) {
    std::ranges::replace(rows, ';', '\n');
    return [rows](Rig& rig) {
        return [&rig, rows](Scanner& scanner, const OnChange& report) {
            const auto plan = parse_plan("device,new\n" + rows, "plan", rig.families);
            readdress(scanner, plan, Journal{rig.folder, "sim", plan}, report);
        };
    };
}

Step anywhere(const Procedure& procedure) {
    return [procedure](Rig&) { return procedure; };
}

Step set(const char* device, const Texts& words, std::optional<Duration> hold = {}) {
    return anywhere([=](Scanner& scanner, const OnChange& report) {
        const auto chosen = selector(scanner, device);
        change_settings(scanner, chosen, parse_settings(*chosen.family, words), hold, report);
    });
}

Step set_baud(const char* device, BitrateChange change) {
    return anywhere([=](Scanner& scanner, const OnChange& report) {
        change_bitrate(scanner, selector(scanner, device), change, report);
    });
}

Step reset(const char* device, const char* kind) {
    return anywhere([=](Scanner& scanner, const OnChange& report) {
        for (const auto& found : find_ready(scanner, selector(scanner, device), DeviceInfo::State::unassigned))
            report(scanner.client_of(found.device.family).reset(found, kind));
    });
}

Step unlock(const char* device, std::optional<unsigned> level) {
    return anywhere([=](Scanner& scanner, const OnChange& report) {
        for (const auto& found : find_ready(scanner, selector(scanner, device)))
            report(scanner.client_of(found.device.family).unlock(found, level));
    });
}

Outcome run(Rig& rig, const Step& step, Mishap mishap = {}) {
    return rig.run(step(rig), mishap);
}

std::string commands(const std::string& bench, const Step& step) {
    Rig rig{bench};
    const auto outcome = run(rig, step);
    return outcome.ok() ? outcome.commands : outcome.error;
}

bool is_refused(const std::string& bench, const Step& step, std::string_view words) {
    Rig rig{bench};
    const auto outcome = run(rig, step);
    INFO(outcome.error);
    CHECK(contains(outcome.error, words));
    return outcome.status == Status::refused && outcome.commands.empty();
}

struct Scenario {
    const char* family;
    std::string bench;
    Step step;
    /// For each device, by a word of its line: what the line must also hold at the end; or not hold, after a
    /// `!`.
    std::vector<std::pair<const char*, const char*>> goal;
};

bool has_reached(Rig& rig, const Scenario& scenario) {
    return std::ranges::all_of(scenario.goal, [&](const auto& goal) {
        const bool negated = goal.second[0] == '!';
        return contains(rig.line_with(goal.first) + " ", goal.second + (negated ? 1 : 0)) != negated;
    });
}

/// The bystander is the bench's last device.
void try_with(const Scenario& scenario, Mishap mishap) {
    Rig rig{scenario.bench, {scenario.family}};
    const auto bystander = scenario.bench.substr(scenario.bench.rfind(';') + 1);
    const auto first = run(rig, scenario.step, mishap);
    rig.wait(1s);
    INFO(scenario.bench, " frame ", mishap.frame, " fate ", int(mishap.fate), " stop ", int(mishap.stop), ": ",
         first.error);
    const auto is_locked = [&] {
        return !contains(rig.bus.bench().to_text(), "unlock-level") ||
               scenario.goal[0].second == std::string{"unlock-level=2"};
    };
    CHECK((mishap.stop == Mishap::Stop::kill || is_locked()));
    if (!first.ok())
        CHECK(run(rig, scenario.step).error == "");
    CHECK(has_reached(rig, scenario));
    const auto now = rig.line_with(bystander);
    CHECK((now == bystander || now == bystander + " bitrate=250k"));
}

} // namespace

TEST_CASE("the frames that change a device are those of the documents") {
    CHECK(commands("ioxus:1.1", set_id("ioxus:1.1,1.0x32")) ==
          "01C#01DFD94B00000000 01C#0141320000000000 01C#32DF000000000000");
    CHECK(commands("ioxus:1.1", set_id("ioxus:1.1,2.1")) ==
          "01C#01DFD94B00000000 01C#0142020000000000 02C#01DF000000000000");
    CHECK(commands("ioxus:1.1", set("ioxus", {"module-voltage=48V"})) ==
          "01C#01DFEC8A00000000 01C#01D0400000000000 01C#01DF000000000000");
    CHECK(commands("ioxus:1.1", set("ioxus", {"interval=1s"})) == "01C#01400A0000000000 01C#01400A0000000000");
    CHECK(commands("ioxus:1.1", set("ioxus", {"sample-interval=100ms"})).ends_with("01C#01C0020000000000"));
    CHECK(commands("ioxus:1.1", set_baud("ioxus", {500_kbps})).ends_with("01C#01C1020000000000"));

    const std::string maxwell = "maxwell:1 serial=015E20440700";
    CHECK(commands(maxwell, set_id("maxwell@015e20440700,3")) == "487#0C015E2044070003");
    CHECK(commands(maxwell, set_baud("maxwell:1", {500_kbps})) == "48F#0DF401FFFFFFFF01 48F#A01EEEE1EE1E0101");
    CHECK(commands(maxwell, set("maxwell", {"interval=300ms", "mask=status,deltas"})) ==
          "48F#100600FFFFFFFF01 48F#100605FFFFFFFF01");
    CHECK(commands(maxwell, set("maxwell", {"peak-delta-limit=3.0V"})) == "48F#143C00FFFFFFFF01");
    CHECK(commands(maxwell, set("maxwell", {"master-node=0x1234", "ucm-node=0x1235", "extended"})) ==
          "48F#0A01341200FFFF01 48F#0B01351200FFFF01 48F#A01EEEE1EE1E0101");
    CHECK(contains(
        commands(maxwell + " interval=3 mask=7",
                 set("maxwell", {"calibrate-tap=1", "calibrate-voltage=20V", "calibration-key=010203"})),
        "48F#2005D00701020301"));
    CHECK(commands(maxwell, reset("maxwell", "cold")) == "48F#A01EEEE1EE1E8001");
    CHECK(contains(commands(maxwell, reset("maxwell", "clear-latches")), "48F#A01EEEE1EE1E0801"));
    CHECK(
        commands(maxwell, reset("maxwell", "factory")).ends_with("48F#A51EEEE1EE1E0001 48F#A01EEEE1EE1E0101"));

    CHECK(commands("sech:2.10", set("sech", {"automatic=status", "cycle=500ms"})).ends_with("02A#03003200"));
    CHECK(commands("sech:2.10", reset("sech", "warm")) == "62A#0A21000000000000");
    CHECK(commands("sech:2.10", reset("sech", "bootloader")) == "62A#0A21010000000000");
    CHECK(commands("millswood:3", set("millswood", {"balancing=on"})) == "1E210003#");
    CHECK(commands("millswood:3", reset("millswood", "warm")) == "1E260003#");
}

TEST_CASE("each procedure survives each frame being lost, late or repeated, and a stop after each" *
          doctest::test_suite("slow")) {
    const std::string a = " serial=010000000001";
    const std::string b = " serial=010000000002";
    const std::string other = ";maxwell:9 serial=0100000000FF";
    const std::vector<Scenario> scenarios{
        {"maxwell",
         "maxwell:0" + a + ";maxwell:0" + b,
         set_id("maxwell@010000000001,3"),
         {{"0001", "maxwell:3 "}}},
        {"maxwell",
         "maxwell:0" + a + " label=M12530P08360D0023" + other,
         set_id("maxwell@M12530P08360D0023,3"),
         {{"0001", "maxwell:3 "}}},
        {"maxwell",
         "maxwell:1" + a + ";maxwell:2" + b + other,
         set_id("maxwell:1,2;maxwell:2,1"),
         {{"0001", "maxwell:2 "}, {"0002", "maxwell:1 "}}},
        {"maxwell",
         "maxwell:1" + a + other,
         set_baud("maxwell:1", {500_kbps, true}),
         {{"0001", "! bitrate="}, {"bus", "500k"}}},
        {"maxwell",
         "maxwell:1" + a + other,
         set("maxwell:1", {"interval=1s", "mask=3"}),
         {{"0001", "interval=20 mask=3 "}}},
        {"maxwell",
         "maxwell:1" + a + other,
         set("maxwell:1", {"peak-delta-limit=1V"}),
         {{"0001", "peak-delta-limit=20 "}}},
        {"maxwell",
         "maxwell:1" + a + other,
         set("maxwell:1", {"master-node=3", "ucm-node=4"}),
         {{"0001", " master-node=3 ucm-node=4 "}}},
        {"maxwell",
         "maxwell:1" + a + " interval=3 mask=7 latched=32" + other,
         reset("maxwell:1", "clear-latches"),
         {{"0001", "latched=0 "}}},
        {"maxwell",
         "maxwell:1" + a + " interval=200" + other,
         reset("maxwell@010000000001", "factory"),
         {{"0001", "maxwell:0 "}, {"0001", "interval=0 "}}},
        {"maxwell", "maxwell:1" + a + other, reset("maxwell:1", "warm"), {{"0001", "started="}}},
        {"maxwell", "maxwell:1" + a + other, unlock("maxwell:1", {}), {{"0001", "started="}}},
        {"ioxus", "ioxus:1.1 serial=71;ioxus:1.7 serial=99", set_id("ioxus:1.1,2.7"), {{"=71", "ioxus:2.7 "}}},
        {"ioxus",
         "ioxus:1.2 serial=71;ioxus:1.3 serial=72;ioxus:1.7 serial=99",
         set_id("ioxus:1.2,1.3;ioxus:1.3,1.2"),
         {{"=71", "ioxus:1.3 "}, {"=72", "ioxus:1.2 "}}},
        {"ioxus",
         "ioxus:1.1 serial=71;ioxus:1.7 serial=99",
         set("ioxus:1.1", {"module-voltage=48", "interval=200ms"}),
         {{"=71", "module-voltage=48 interval=2 "}}},
        {"ioxus",
         "ioxus:1.1 serial=71;ioxus:1.7 serial=99",
         set_baud("ioxus:1.1", {500_kbps, true}),
         {{"=71", "next-bitrate=500k"}}},
        {"ioxus",
         "ioxus:1.1 serial=71;ioxus:1.7 serial=99",
         unlock("ioxus:1.1", 2),
         {{"=71", "unlock-level=2"}}},
        {"sech",
         "sech:2.1 serial=71;sech:2.7 serial=99",
         set("sech:2.1", {"automatic=status", "cycle=200ms"}),
         {{"=71", "automatic=2 cycle=20 "}}},
        {"sech", "sech:2.1 serial=71;sech:2.7 serial=99", reset("sech:2.1", "warm"), {{"=71", "started="}}},
        {"millswood",
         "millswood:3;millswood:4",
         set("millswood:3", {"balancing=on"}),
         {{"millswood:3", "balancing=on"}}},
        {"millswood", "millswood:3;millswood:4", reset("millswood:3", "warm"), {{"millswood:3", "started="}}},
        {"valence",
         "valence:1 modules=1;valence:2 modules=1",
         set("valence:1", {"mode=drive"}, 1s),
         {{"valence:1", "requested="}, {"valence:1", "!mode="}}}};
    for (const auto& scenario : scenarios) {
        Rig clean{scenario.bench, {scenario.family}};
        const auto outcome = run(clean, scenario.step);
        INFO(scenario.bench);
        REQUIRE(outcome.error == "");
        CHECK(run(clean, scenario.step).error == "");
        CHECK(has_reached(clean, scenario));
        for (std::size_t frame = 1; frame <= outcome.frames; ++frame) {
            for (const auto fate : {Wire::Fate::lost, Wire::Fate::late, Wire::Fate::repeated})
                try_with(scenario, {frame, fate});
            for (const auto stop : {Mishap::Stop::interrupt, Mishap::Stop::kill})
                try_with(scenario, {.frame = frame, .stop = stop});
        }
    }
}

TEST_CASE("set-id refuses, with nothing changed") {
    CHECK(is_refused("maxwell:1; maxwell:2", set_id("maxwell:1,2"), "maxwell:2 is taken"));
    CHECK(is_refused("maxwell:1; maxwell:1 serial=010000000002", set_id("maxwell:1,2"),
                     "name one by its serial"));
    CHECK(is_refused("ioxus:1.1 serial=5; ioxus:1.1 serial=6", set_id("ioxus@5,1.2"), "share the address"));
    CHECK(is_refused("ioxus:1.1 serial=5; ioxus:1.1 serial=5", set_id("ioxus:1.1,1.2"), "share the address"));
    CHECK(is_refused("ioxus:1.1; ioxus:1.2; ioxus:1.3", set_id("ioxus:1.1,1.9;ioxus:1.2,1.3"),
                     "plan:3: ioxus:1.3 is taken"));
    CHECK(is_refused("maxwell:1; maxwell:2", set_id("maxwell:1,5;maxwell:2,5"), "two devices"));
    CHECK(is_refused("maxwell:1; brusa:4.4", set_id("maxwell:1,4"), "identifier 52"));
    CHECK(is_refused("ioxus:1.1; valence:1", set_id("ioxus:1.1,12.1"), "identifier 0C2"));
}

TEST_CASE("set-id does not take a stranger at the new address for an earlier run's success") {
    Rig rig{"ioxus:1.2"};
    CHECK(run(rig, set_id("ioxus:1.1,1.2")).status == Status::no_answer);
}

TEST_CASE("a label is found among fresh modules, which keep ID 0") {
    Rig rig{"maxwell:0 serial=010000000001 label=M12530P08360D0001; maxwell:0 serial=010000000002 "
            "label=M12530P08360D0002; maxwell:15"};
    CHECK(run(rig, set_id("maxwell@m12530p08360d0002,1")).ok());
    CHECK(rig.scan() ==
          "maxwell:0/010000000001/unassigned maxwell:1/010000000002/ok maxwell:15/015E2044000F/ok");
}

TEST_CASE("a cycle through all 15 maxwell IDs") {
    std::string bench;
    std::string plan;
    for (int module = 1; module <= 15; ++module) {
        bench += text("maxwell:{};", module);
        plan += text("maxwell:{},{};", module, module % 15 + 1);
    }
    Rig rig{bench};
    CHECK(run(rig, set_id(plan)).changes.size() == 15);
    CHECK(rig.scan().starts_with("maxwell:1/015E2044000F/ok maxwell:2/015E20440001/ok"));
}

TEST_CASE("the production line gives each newcomer the next free address") {
    Rig rig{"ioxus:1.1 serial=1 plug-in=5s; ioxus:1.1 serial=2 plug-in=20s; ioxus:1.3 serial=3 plug-in=10s"};
    const auto outcome = rig.run([](Scanner& scanner, const OnChange& report) {
        address_newcomers(scanner, {selector(scanner, "ioxus").family, {}, 2, {}}, report);
    });
    CHECK(outcome.error == "");
    CHECK(rig.scan() == "ioxus:1.2/1/ok ioxus:1.3/3/ok ioxus:1.4/2/ok");
}

TEST_CASE("set-baud refuses to leave others behind, and follows an ioxus through its power cycle") {
    CHECK(is_refused("maxwell:1; sech:2.1", set_baud("maxwell", {500_kbps}), "sech:2.1 would stay"));
    Rig rig{"ioxus:1.1; faults power-cycle=10s"};
    CHECK(run(rig, set_baud("ioxus", {125_kbps, false, 1min})).changes.at(0).verified());
    CHECK(rig.bus.link() == Link{125_kbps});
    CHECK_FALSE(run(rig, set_baud("ioxus", {500_kbps})).changes.at(0).verified());
}

TEST_CASE("when a maxwell module does not arrive at the new rate, all go back") {
    Rig rig{"maxwell:1; maxwell:2"};
    const auto outcome = rig.run([&](Scanner& scanner, const OnChange& report) {
        rig.bus.wire().set_meddler([](const Frame& frame) {
            return frame.id.value == 0x497 && frame.data[0] == 0x0D ? Wire::Fate::lost : Wire::Fate::delivered;
        });
        set_baud("maxwell", {500_kbps})(rig)(scanner, report);
    });
    CHECK(outcome.error.ends_with("maxwell:1 is at 250k, maxwell:2 is at 250k"));
    CHECK(rig.scan() == "maxwell:1/015E20440001/ok maxwell:2/015E20440002/ok");
}

TEST_CASE("rescue reaches a module with unknown nodes and rate, and puts the link back") {
    Rig rig{"bus bitrate=125k; maxwell:7 bitrate=500k master-node=99 ucm-node=100 extended; faults "
            "power-cycle=5s,11s"};
    const auto outcome = rig.run(
        [](Scanner& scanner, const OnChange& report) { scanner.client_of("maxwell").rescue(1min, report); });
    CHECK(outcome.changes.at(0).serial == "015E20440007");
    CHECK(rig.line_with("maxwell").starts_with("maxwell:0 "));
    CHECK(rig.bus.link() == Link{125_kbps});
}

TEST_CASE("a device's refusal is put in words") {
    CHECK(commands("maxwell:1",
                   set("maxwell", {"calibrate-tap=1", "calibrate-voltage=20V", "calibration-key=000000"})) ==
          "maxwell:1 refused calibrate: invalid_parameter");
    CHECK(contains(commands("millswood:3 configured-on", set("millswood", {"balancing=off"})), "set to Off"));
    CHECK(contains(commands("maxwell:1 alarm=over_voltage_latched", reset("maxwell", "clear-latches")),
                   "latched over_voltage_latched again"));
    CHECK(contains(commands("valence:1 alarm=over_voltage_shutdown", set("valence", {"mode=drive"}, 5s)),
                   "with over_voltage_shutdown"));
    CHECK(contains(commands("valence:1 insulation-kohm=5", set("valence", {"insulation=measure"})),
                   "ended as 'fault'"));
}

TEST_CASE("a value between steps or out of range is refused with its neighbours") {
    CHECK(is_refused("", set("maxwell", {"interval=120ms"}), "100ms and 150ms"));
    CHECK(is_refused("", set("maxwell", {"peak-delta-limit=3.001V"}), "3.00V and 3.05V"));
    CHECK(is_refused("", set("ioxus", {"interval=30s"}), "nearest value is 25500ms"));
    CHECK(is_refused("", set("sech", {"cycle=20ms"}), "nearest value is 50ms"));
}

TEST_CASE("a valence mode goes through standby, is repeated every 600 ms, and ends in standby") {
    Rig rig{"valence:1 mode=1 requested=1700000000"};
    const auto outcome = run(rig, set("valence:1", {"mode=drive"}, 1min));
    REQUIRE(outcome.changes.size() == 3);
    CHECK(outcome.changes[0].now + outcome.changes[1].now + outcome.changes[2].now == "standbydrivestandby");
    CHECK(within(std::ranges::count(outcome.sent, "440#00020000"), 100, 104));
    CHECK(outcome.sent.back() == "440#00000000");
}

TEST_CASE("nothing moves contactors or loses settings without consent, or in a dry run") {
    for (const auto& step : {set("valence:1", {"mode=charge"}, 1s), reset("maxwell:1", "factory"),
                             reset("sech:2.1", "bootloader")}) {
        Rig rig{"valence:1; maxwell:1; sech:2.1"};
        rig.consents = false;
        CHECK(run(rig, step).commands.empty());
        rig.dry_run = true;
        CHECK_FALSE(run(rig, step).commands.empty());
        CHECK(rig.line_with("valence") + rig.line_with("maxwell") + rig.line_with("sech") ==
              "valence:1maxwell:1sech:2.1");
    }
}

TEST_CASE("a change that leaves two bit rates on a bus says so") {
    const auto notes = [](const char* bench, const Step& step) {
        Rig rig{bench};
        return join(run(rig, step).notes);
    };
    const auto* fast = "bus bitrate=500k; maxwell:1; maxwell:3";
    CHECK(contains(notes(fast, reset("maxwell:3", "factory")), "two bit rates"));
    CHECK(contains(notes(fast, set_baud("maxwell:3", {125_kbps, true})), "maxwell:1 at the old rate, 500k"));
    CHECK(contains(notes("maxwell:1; maxwell:3 bitrate=125k", set_baud("maxwell:3", {125_kbps, true})),
                   "two bit rates"));
    CHECK(notes(fast, set_baud("maxwell", {125_kbps})) == "");
    CHECK(notes("maxwell:1; maxwell:3", reset("maxwell:3", "factory")) == "");
}
