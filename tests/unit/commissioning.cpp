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
          "48F#100605FFFFFFFF01");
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

TEST_CASE("a dry run shows the frames that the real run sends, for every command that changes a device") {
    const Step rescue = anywhere(
        [](Scanner& scanner, const OnChange& report) { scanner.client_of("maxwell").rescue(20s, report); });
    const Step newcomers = anywhere([](Scanner& scanner, const OnChange& report) {
        address_newcomers(scanner, {selector(scanner, "maxwell").family, {}, 2, {}}, report);
    });
    const std::string fresh =
        "maxwell:0 serial=010000000001 label=M12530P08360D0001; maxwell:0 serial=010000000002";
    const Texts calibration{"calibrate-tap=1", "calibrate-voltage=20V", "calibration-key=010203"};
    /// A real run repeats a frame until it is answered, or for as long as it holds a mode. A dry run shows it
    /// once.
    enum class Shows : std::uint8_t { all, each_once, the_start };
    const std::vector<std::tuple<std::string, Step, Shows>> runs{
        {"maxwell:1", set("maxwell:1", {"interval=500ms", "mask=7"}), Shows::all},
        {"maxwell:1 interval=4 mask=1; maxwell:2", set("maxwell", {"mask=3", "peak-delta-limit=2V"}),
         Shows::all},
        {"maxwell:1", set("maxwell", {"interval=1s", "master-node=3", "ucm-node=4"}), Shows::all},
        {"maxwell:1", set("maxwell", calibration), Shows::all},
        {"maxwell:1", set("maxwell", {"interval=1s", "mask=1", calibration[0], calibration[1], calibration[2]}),
         Shows::all},
        {"maxwell:1; maxwell:2", set_id("maxwell:1,2;maxwell:2,1"), Shows::all},
        {fresh, set_id("maxwell@M12530P08360D0001,1"), Shows::the_start},
        {fresh, newcomers, Shows::the_start},
        {"maxwell:1; maxwell:2", set_baud("maxwell", {500_kbps}), Shows::all},
        {"maxwell:1", set_baud("maxwell", {250_kbps}), Shows::all},
        {"maxwell:1", unlock("maxwell", {}), Shows::all},
        {"maxwell:1", reset("maxwell", "cold"), Shows::all},
        {"maxwell:1 latched=32", reset("maxwell", "clear-latches"), Shows::all},
        {"maxwell:1", reset("maxwell", "factory"), Shows::each_once},
        {"maxwell:0", reset("maxwell:0", "factory"), Shows::each_once},
        {"maxwell:7; faults power-cycle=5s,11s", rescue, Shows::each_once},
        {"ioxus:1.1", set_id("ioxus:1.1,2.7"), Shows::all},
        {"ioxus:1.2; ioxus:1.3", set_id("ioxus:1.2,1.3;ioxus:1.3,1.2"), Shows::all},
        {"ioxus:1.1", set("ioxus", {"interval=1s", "sample-interval=100ms", "module-voltage=48"}), Shows::all},
        {"ioxus:1.1", set_baud("ioxus", {500_kbps}), Shows::all},
        {"ioxus:1.1 unlock-level=2 unlocked=1700000000", unlock("ioxus", 1), Shows::all},
        {"sech:2.1 automatic=2 cycle=20", set("sech", {"cycle=1s"}), Shows::all},
        {"sech:2.1", reset("sech", "warm"), Shows::all},
        {"sech:2.1", reset("sech", "bootloader"), Shows::all},
        {"millswood:3", set("millswood", {"balancing=on"}), Shows::all},
        {"millswood:3", reset("millswood", "warm"), Shows::all},
        {"valence:1 mode=1 requested=1700000000; valence:2", set("valence", {"mode=drive"}, 3s),
         Shows::each_once},
        {"valence:1", set("valence", {"insulation=measure"}), Shows::each_once},
        {"valence:1", set("valence", {"insulation=measure", "mode=charge"}, 1s), Shows::the_start},
    };
    const auto first_of_each = [](const std::string& frames) {
        Texts firsts;
        for (const auto one : split(frames, ' ')) {
            if (std::ranges::count(firsts, one) == 0)
                firsts.emplace_back(one);
        }
        return join(firsts, " ");
    };
    for (const auto& [bench, step, shows] : runs) {
        Rig rig{bench};
        rig.dry_run = true;
        const auto dry = run(rig, step);
        Rig other{bench};
        const auto real = run(other, step);
        INFO(real.commands);
        CHECK(dry.error + real.error == "");
        CHECK(std::ranges::none_of(dry.sent, [&](const auto& sent) { return contains(real.commands, sent); }));
        CHECK_FALSE(dry.commands.empty());
        CHECK(contains(join(dry.notes), "the dry run stops here") == (shows == Shows::the_start));
        if (shows == Shows::all)
            CHECK(dry.commands == real.commands);
        else if (shows == Shows::each_once)
            CHECK(first_of_each(dry.commands) == first_of_each(real.commands));
        else
            CHECK(first_of_each(real.commands).starts_with(first_of_each(dry.commands)));
        if (shows == Shows::each_once)
            CHECK(split(dry.commands, ' ').back() == split(real.commands, ' ').back());
    }
}

TEST_CASE("set-baud looks for the same address at the new rate") {
    const std::string spare = ";maxwell:1 serial=010000000002";
    CHECK(is_refused("maxwell:1 bitrate=500k" + spare, set_baud("maxwell", {500_kbps}), "at 500k already"));
    CHECK(is_refused("maxwell:1 bitrate=500k interval=10 mask=7" + spare, set_baud("maxwell", {500_kbps, true}),
                     "at 500k already"));
    CHECK(is_refused("ioxus:1.1 bitrate=125k; ioxus:1.1 serial=9", set_baud("ioxus", {125_kbps}),
                     "at 125k already"));
    Rig rig{"maxwell:2 bitrate=500k interval=10 mask=7" + spare};
    CHECK(run(rig, set_baud("maxwell", {500_kbps})).error == "");
    CHECK(rig.scan() == "maxwell:1/010000000002/ok maxwell:2/015E20440002/ok");
}

TEST_CASE("set-baud asks nothing at the new rate while a device sends at another") {
    for (const auto* bench : {"maxwell:1 interval=10 mask=7", "maxwell:1 interval=255 mask=1",
                              "maxwell:1; sech:2.1 bitrate=125k automatic=2 cycle=50"}) {
        Rig rig{bench};
        bool has_asked_there = false;
        rig.dry_run = true;
        const auto outcome = rig.run([&](Scanner& scanner, const OnChange& report) {
            scanner.set_tap([&](const Frame& heard) {
                has_asked_there |= heard.direction == Direction::sent && rig.bus.link()->rate != 250_kbps;
            });
            set_baud("maxwell", {500_kbps})(rig)(scanner, report);
        });
        CHECK(outcome.error == "");
        CHECK(contains(join(outcome.notes), "could not look"));
        CHECK_FALSE(has_asked_there);
        CHECK(rig.bus.link() == Link{250_kbps});
    }
}

TEST_CASE("set-baud does not take an ioxus module that sends seldom for foreign traffic") {
    for (const int interval : {5, 10, 15, 20, 50}) {
        Rig rig{text("ioxus:2.1 interval={0}; ioxus:2.2 interval={0}; ioxus:3.7 interval={0}", interval)};
        CHECK(run(rig, set_baud("ioxus", {500_kbps})).error == "");
    }
}

TEST_CASE("a BMS that asks to open its contactor gets standby at once, and so do the others") {
    Rig rig{"valence:1; valence:2; at 10s valence:1 alarm=low_capacity; at 12s valence:1 alarm=none; "
            "at 20s valence:2 voltage=65"};
    const auto start = rig.bus.now();
    std::map<std::uint32_t, Time> last_drive;
    const auto outcome = rig.run([&](Scanner& scanner, const OnChange& report) {
        scanner.set_tap([&](const Frame& heard) {
            if (heard.direction == Direction::sent && heard.data[1] == 2)
                last_drive[heard.id.value] = heard.time;
        });
        set("valence", {"mode=drive"}, 1min)(rig)(scanner, report);
    });
    CHECK(outcome.status == Status::refused);
    CHECK(contains(outcome.error, "valence:2 asked to open its contactor"));
    CHECK(contains(join(outcome.notes), "valence:2 has the alarm over_voltage_alarm"));
    CHECK(contains(join(outcome.notes),
                   "valence:1 has the alarm low_capacity, valence:1 no longer has the alarm"));
    for (const auto id : {0x440U, 0x442U})
        CHECK(within((last_drive.at(id) - start) / 1ms, 19'400, 20'600));
    CHECK(outcome.commands.ends_with("440#00000000 442#00000000"));
    CHECK(outcome.took < 23s);

    CHECK(is_refused("valence:1 opening-request=on", set("valence", {"mode=charge"}, 1s), "asked to open"));
}

TEST_CASE("one run holds the BMS that it names, and stops them all when one goes silent") {
    Rig rig{"valence:1; valence:2; valence:3; at 30s valence:3 unplug"};
    const auto outcome = rig.run([](Scanner& scanner, const OnChange& report) {
        const std::array chosen{selector(scanner, "valence:1"), selector(scanner, "valence:3")};
        change_settings(scanner, chosen, parse_settings(*chosen[0].family, Texts{"mode=drive"}), 1min, report);
    });
    CHECK(outcome.error.starts_with("valence:3 does not answer"));
    CHECK(std::ranges::count(outcome.sent, "440#00020000") == std::ranges::count(outcome.sent, "444#00020000"));
    CHECK(within(std::ranges::count(outcome.sent, "440#00020000"), 40, 50));
    CHECK_FALSE(contains(outcome.commands, "442#"));
    CHECK(outcome.changes.back().device.address == Address{1});
    CHECK(outcome.changes.back().now == "standby");
}

TEST_CASE("each value that set prints is accepted as input, and changes nothing") {
    for (const auto* device :
         {"maxwell:1", "maxwell:1 interval=255 mask=5", "ioxus:1.1 interval=3", "ioxus:1.1 module-voltage=16",
          "sech:2.1 automatic=18 cycle=7", "sech:2.1 automatic=30 cycle=100", "millswood:3"}) {
        Rig rig{device};
        const auto name = std::string{cut(device, ' ').before};
        Texts words;
        rig.run([&](Scanner& scanner, const OnChange&) {
            const auto found = find_ready(scanner, selector(scanner, name)).front();
            for (const auto& [key, shown] :
                 scanner.client_of(found.device.family).configuration().read_settings(found))
                words.push_back(text("{}={}", key, shown));
        });
        const auto outcome = run(rig, set(name.c_str(), words));
        INFO(device);
        CHECK(outcome.error == "");
        CHECK_FALSE(outcome.changes.empty());
        for (const auto& change : outcome.changes)
            CHECK(change.was == change.now);
    }
}

TEST_CASE("the nodes that set prints as the old ones take a maxwell module back") {
    Rig rig{"maxwell:1 master-node=99 ucm-node=100 extended", {"maxwell,master-node=99,ucm-node=100,extended"}};
    const auto change = run(rig, set("maxwell:1", {"nodes=master-node=9,ucm-node=10"})).changes.at(0);
    CHECK(rig.line_with("maxwell").starts_with("maxwell:1 master-node=9 ucm-node=10 extended=off "));
    Rig other{"maxwell:1"};
    CHECK(run(other, set("maxwell:1", {text("{}={}", change.setting, *change.was)})).error == "");
    CHECK(other.line_with("maxwell").starts_with("maxwell:1 master-node=99 ucm-node=100 extended=on "));
}
