#include "canvolt/can/frame_text.hpp"
#include "rig.hpp"

using namespace canvolt;
using namespace canvolt::test;

namespace {

/// Sends a literal frame, and gives what is heard within `span`.
std::string ask(Rig& rig, std::string_view request, Duration span = 100ms) {
    rig.bus.wire().inbox().clear();
    if (!request.empty())
        rig.bus.send(frame(request));
    Texts heard;
    Frame next;
    for (const auto deadline = rig.bus.now() + span; rig.bus.receive(next, deadline);)
        heard.push_back(to_string(next));
    return join(heard, " ");
}

/// The last value of a key in what a device sends within `span`, after a literal request.
std::string value_in(Rig& rig, const std::string& family, std::string_view request, std::string_view key,
                     Duration span = 100ms) {
    const auto heard = ask(rig, request, span);
    const auto decoded = decode(family, heard);
    const auto start = decoded.rfind(text(" {}=", key));
    REQUIRE_MESSAGE(start != std::string::npos, decoded);
    const auto rest = decoded.substr(start + key.size() + 2);
    return rest.substr(0, rest.find_first_of(" \n"));
}

/// Status 1 and 2 of a maxwell module with ID 1, in hex.
std::string maxwell_flags(Rig& rig) {
    const auto heard = ask(rig, "", 200ms);
    return heard.substr(heard.rfind("509#") + 4, 4);
}

} // namespace

TEST_CASE("sim: a maxwell module at ID 0 answers only for its serial, yet obeys") {
    Rig rig{"maxwell:0 serial=015E20440700"};
    CHECK(ask(rig, "487#01FFFFFFFFFFFF00").empty());
    CHECK(ask(rig, "487#02FFFFFFFFFFFF00") == "507#02015E2044070000");
    CHECK(ask(rig, "487#101400FFFFFFFF00").empty());
    CHECK(ask(rig, "487#0C015E2044070103").empty());
    CHECK(ask(rig, "487#0C015E2044070003") == "51F#0CFFFFFFFFFFFF03");
    CHECK(ask(rig, "49F#11FFFFFFFFFFFF03") == "51F#1114E80300FFFF03");
    CHECK(ask(rig, "49F#0D6400FFFFFFFF03") == "51F#EE0D03FFFFFFFF03");
}

TEST_CASE("sim: maxwell's three windows after a restart") {
    Rig rig{"maxwell:1 serial=015E20440700 interval=2 mask=1"};
    CHECK_FALSE(contains(ask(rig, "48F#A51EEEE1EE1E0001"), "#A5"));
    CHECK_FALSE(contains(ask(rig, "48E#E0015E2044070001"), "#E0"));
    ask(rig, "48F#A01EEEE1EE1E0101", 1800ms);
    CHECK(ask(rig, "48F#A51EEEE1EE1E0001", 500ms) == "50F#A5015E2044070001");
    CHECK(ask(rig, "", 200ms).starts_with("509#"));
    rig.wait(27s);
    CHECK(contains(ask(rig, "48E#E0015E2044070001", 300ms), "50E#EA"));
}

TEST_CASE("sim: a bit rate waits for a restart or a power cycle, and a device hears only its own") {
    Rig rig{"maxwell:1; ioxus:2.1"};
    ask(rig, "48F#0DF401FFFFFFFF01");
    ask(rig, "02C#01C1020000000000");
    CHECK_FALSE(ask(rig, "48F#A01EEEE1EE1E0101", 1s).empty());
    CHECK(ask(rig, "48F#01FFFFFFFFFFFF01").empty());
    CHECK_FALSE(ask(rig, "022#0103000000000000").empty());
    rig.bus.wire().power_cycle();
    rig.wait(2s);
    CHECK_THROWS_AS(ask(rig, "022#0103000000000000"), NotAcknowledged);
    rig.bus.set_link({500_kbps});
    CHECK(rig.scan() == "maxwell:1/015E20440001/ok ioxus:2.1/33/ok");
}

TEST_CASE("sim: an ioxus unlock is needed, and expires after two minutes") {
    Rig rig{"ioxus:1.1"};
    ask(rig, "01C#0141320000000000");
    ask(rig, "01C#01DFD94B00000000", 119s - 1min);
    rig.wait(1min);
    CHECK(ask(rig, "012#0102000000000000", 1s) == "211#0121000180000000");
    CHECK(ask(rig, "012#0102000000000000") == "211#0121000080000000");
}

TEST_CASE("sim: sech answers a broadcast after 2 ms times its ID, and nothing else meanwhile") {
    Rig rig{"sech:2.10 serial=4711"};
    CHECK(ask(rig, "600#0A01000000000000", 10ms).empty());
    CHECK(ask(rig, "62A#0A20000000000000", 73ms).empty());
    CHECK(ask(rig, "", 10ms) == "72A#0A012A0067120000");
    CHECK(ask(rig, "620#0A01000000000000", 19ms).empty());
    CHECK(ask(rig, "", 10ms) == "72A#0A012A0067120000");
}

TEST_CASE(
    "sim: a valence BMS falls to standby 20 s after its last request, and changes mode only through standby") {
    Rig rig{"valence:1"};
    const auto mode = [&] {
        return value("valence", ask(rig, "", 650ms) + " ", "mode") + rig.state("valence", "mode");
    };
    ask(rig, "440#00020000");
    ask(rig, "440#00010000", 18s);
    CHECK(mode().ends_with("2"));
    rig.wait(2s);
    CHECK(contains(decode("valence", ask(rig, "", 650ms)), "mode=standby"));
}

TEST_CASE("sim: a millswood balancer's last packet is as short as its cells") {
    for (const auto& [cells, bytes] : {std::pair{4, 0}, {5, 2}, {6, 4}}) {
        Rig rig{text("millswood:3 cells={}", cells)};
        const auto heard = ask(rig, "1E0F0003#00");
        CHECK(heard.size() == 25U + (bytes == 0 ? 0U : 10U + 2U * static_cast<unsigned>(bytes)));
    }
}

TEST_CASE("sim: frames take their time on the wire") {
    Rig rig{"bus bitrate=125k; sech:1.1"};
    // 19 frames of at least 111 bits, at 8 us a bit.
    CHECK(split(ask(rig, "011#1E000000", 16ms), ' ').size() < 19);
}

TEST_CASE("sim: a bench file keeps comments and state, and names a mistake by its line") {
    const std::string content =
        "canvolt-bench 1\n# Rack 7\nbus bitrate=125k clock=5.000000\nsech:1.1 serial=9 frozen=on  # left\n";
    CHECK(Bench{content, "b"}.to_text() == content);
    CHECK_THROWS_WITH(Bench("canvolt-bench 1\n\nsech:1.1 alarm=fire\n", "b"), doctest::Contains("b:3: "));
    CHECK_THROWS_WITH(Bench("canvolt-bench 1\nsech:1.1 cereal=9\n", "b"), doctest::Contains("no key 'cereal'"));
    CHECK_THROWS_WITH(Bench("canvolt-bench 2\n", "b"), doctest::Contains("newer canvolt"));
    CHECK_THROWS_WITH(Bench("(1.0) can0 123#\n", "b"), doctest::Contains("not a bench file"));
}

TEST_CASE("sim: every family reports the voltage, temperature and firmware that the bench states") {
    Rig maxwell{"maxwell:1 interval=1 mask=1 voltage=100.5V temperature=-12 firmware=1.35"};
    CHECK(ask(maxwell, "", 40ms).starts_with("509#0000001CDA07")); // -12 + 40, and 2010 steps of 0.05 V
    CHECK(value_in(maxwell, "maxwell", "48F#01FFFFFFFFFFFF01", "firmware") == "1.35");
    CHECK(maxwell.line_with("maxwell") ==
          "maxwell:1 interval=1 mask=1 firmware=1.35 voltage=100.5 temperature=-12");

    Rig sech{"sech:2.1 voltage=40 temperature=31 firmware=2.10"};
    CHECK(ask(sech, "021#02000000").starts_with("121#010090011F1F"));
    CHECK(value_in(sech, "sech", "621#0A20000000000000", "firmware") == "2.10");

    Rig ioxus{"ioxus:1.1 module-voltage=48 voltage=24.08 temperature=-30 firmware=3.1"};
    CHECK(ask(ioxus, "012#0101000000000000").starts_with("111#0111E803")); // 1000 counts of 24.08 mV
    CHECK(value_in(ioxus, "ioxus", "012#0101000000000000", "temperature_C") == "-11");
    CHECK(value_in(ioxus, "ioxus", "012#0103000000000000", "firmware") == "3.1");

    Rig millswood{"millswood:3 voltage=22.2 temperature=40"};
    CHECK(value_in(millswood, "millswood", "1E0F0003#", "voltage_V") == "22.200");
    CHECK(value_in(millswood, "millswood", "1E0F0003#", "temperature_C") == "40");

    Rig valence{"valence:1 voltage=51 temperature=12 firmware=5.A"};
    CHECK(value_in(valence, "valence,voltage-scale=1", "", "voltage_V", 1s) == "51");
    CHECK(value_in(valence, "valence", "", "temperature_max_C", 1s) == "12");
    CHECK(contains(ask(valence, "", 4s), "180#5A"));

    Rig brusa{"brusa:1.1 voltage=333.3 temperature=70"};
    CHECK(value_in(brusa, "brusa", "", "voltage_V") == "333.3");
    CHECK(value_in(brusa, "brusa", "", "power_stage_temperature_C", 1s) == "70.0");
}

TEST_CASE("sim: maxwell's flags follow appendix A, and its latches stay until they are cleared") {
    for (const auto& [values, flags] : {std::pair{"voltage=126.6", "00"},
                                        {"voltage=126.7", "08"},
                                        {"voltage=29.9", "04"},
                                        {"voltage=134.1", "C8"},
                                        {"temperature=55", "00"},
                                        {"temperature=56", "02"},
                                        {"temperature=66", "A2"},
                                        {"temperature=-31", "01"},
                                        {"temperature=-41", "81"}}) {
        Rig rig{text("maxwell:1 interval=1 mask=1 {}", values)};
        CHECK(text("{} {}", values, maxwell_flags(rig).substr(0, 2)) == text("{} {}", values, flags));
    }
    // It latches while it sends nothing.
    Rig rig{"maxwell:1 voltage=100; at 1s maxwell:1 voltage=140; at 2s maxwell:1 voltage=100; "
            "at 3s maxwell:1 interval=1 mask=1"};
    rig.wait(3s);
    CHECK(maxwell_flags(rig) == "C000");
    ask(rig, "48F#A01EEEE1EE1E0801");
    CHECK(maxwell_flags(rig) == "0000");
}

TEST_CASE("sim: thresholds apply only to values that the bench states") {
    const auto alarms = [](const char* bench) {
        Rig rig{bench};
        return value_in(rig, "sech", "021#08000000", "alarms");
    };
    CHECK(alarms("sech:2.1 voltage=143.5") == "voltage_warning");
    CHECK(alarms("sech:2.1 temperature=66") == "temperature_warning,temperature_error");
    CHECK(alarms("bus play=discharge; sech:2.1 temperature=61") == "temperature_warning"); // at 143.04 V
}

TEST_CASE("sim: a valence BMS asks to open its contactor when a cell reaches 4.0 V") {
    Rig rig{"valence:1 voltage=63; at 2s valence:1 voltage=65"};
    CHECK(value_in(rig, "valence", "", "opening_request", 1900ms) == "false");
    CHECK(value_in(rig, "valence", "", "opening_request", 1s) == "true");
}

TEST_CASE("sim: at lines act in each run, and what they change is not saved") {
    const std::string lines = "sech:2.1 voltage=100\nat 20s sech:2.1 voltage=40 alarm=no_serial  # sags\n"
                              "at 30s sech:2.1 unplug\nat 40s sech plug-in\n";
    Rig rig{lines};
    rig.wait(19s);
    CHECK(value_in(rig, "sech", "021#02000000", "voltage_V") == "100.0");
    rig.wait(1s);
    CHECK(value_in(rig, "sech", "021#02000000", "voltage_V") == "40.0");
    CHECK(contains(rig.bus.bench().to_text(), lines));
    rig.wait(10s);
    CHECK_THROWS_AS(ask(rig, "021#02000000"), NotAcknowledged);
    rig.wait(11s);
    CHECK(value_in(rig, "sech", "021#02000000", "voltage_V") == "40.0");
}

TEST_CASE("sim: an at line follows its device to a new address") {
    Rig rig{"maxwell:0 serial=015E20440700; maxwell:0 serial=015E20440800; at 1h maxwell:0 unplug"};
    ask(rig, "487#0C015E2044070003");
    CHECK(contains(rig.bus.bench().to_text(), "at 1h maxwell:3 unplug\nat 1h maxwell:0 unplug\n"));
}

TEST_CASE("sim: a change that could not be carried out is refused with its line") {
    for (const auto& [line, words] : {std::pair{"at 1s sech:2.2 unplug", "no device 'sech:2.2'"},
                                      {"at soon sech:2.1 unplug", "not a time span"},
                                      {"at 1s sech:2.1", "change is missing"},
                                      {"at 1s sech:2.1 volts=4", "no key 'volts'"},
                                      {"at 1s sech:2.1 voltage=4,5", "decimal point"},
                                      {"at 1s sech:2.1 unplug voltage=4", "must be the only word"},
                                      {"maxwell:1 firmware=1.3", "three digits"},
                                      {"millswood:1 firmware=1.3", "no key 'firmware'"}}) {
        const auto content = text("canvolt-bench 1\nsech:2.1\n{}\n", line);
        CHECK_THROWS_WITH(Bench(content, "b"), doctest::Contains("b:3: "));
        CHECK_THROWS_WITH(Bench(content, "b"), doctest::Contains(words));
    }
}
