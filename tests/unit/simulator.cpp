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
    CHECK_THROWS_WITH(Bench("(1.0) can0 123#\n", "b"), doctest::Contains("no bench file"));
}
