#include "canvolt/can/frame_text.hpp"
#include "canvolt/can/slcan/slcan_text.hpp"
#include "canvolt/can/socketcan/link_status.hpp"
#include "canvolt/can/socketcan/steady_stamps.hpp"
#include "canvolt/poll/bitrate_search.hpp"
#include "rig.hpp"

using namespace canvolt;
using namespace canvolt::test;

namespace {

std::string from_adapter(std::string_view bytes) {
    constexpr std::array names{"", "accepted", "refused", "queued", "status", "word", "unreadable"};
    std::vector<std::string> lines;
    for (slcan::LineReader reader; const auto line = reader.next(bytes);)
        lines.push_back(line->kind == slcan::Line::Kind::frame
                            ? to_string(line->frame)
                            : names.at(static_cast<std::size_t>(line->kind)));
    return join(lines, " ");
}

} // namespace

TEST_CASE("an adapter's frames are read with and without a timestamp") {
    CHECK(from_adapter("t10021133\rt10021133EA5F\r") == "100#1133 100#1133");
    CHECK(from_adapter("T0000010021133\r\nT1fffffff0\n") == "00000100#1133 1FFFFFFF#");
    CHECK(from_adapter("r1002\rR0000010080001\rr10020000\r") == "100#R2 00000100#R8 100#R2");
    CHECK(from_adapter("t100F0102030405060708\r") == "100#0102030405060708_F");
    CHECK(from_adapter("b1009000102030405060708090A0B\r") == "100##1000102030405060708090A0B");
}

TEST_CASE("other firmwares' ways to write a frame or an answer are read") {
    for (const std::string line : {"x18FF50E520C80\r", "T98FF50E520C80\r", "T18FF50E520C8000002F80\r"})
        CHECK(from_adapter(line) == "18FF50E5#0C80");
    CHECK(from_adapter("\x06\x06\r\rF08\x06") == "accepted accepted accepted status");
}

TEST_CASE("a link runs at a rate if its controller can come no nearer") {
    const RateDivider sja1000{8'000'000, 3, 25, 1, 64, 1};
    CHECK(sja1000.is_nearest({296'296}, 300_kbps));       // 8 MHz / 27
    CHECK_FALSE(sja1000.is_nearest({307'692}, 300_kbps)); // 8 MHz / 26 is further away
    CHECK_FALSE(sja1000.is_nearest({242'424}, 250_kbps));
    CHECK_FALSE(sja1000.is_nearest({888'888}, 940_kbps)); // the nearest, but more than 5 % away
    CHECK_FALSE(RateDivider{}.is_nearest({249'000}, 250_kbps));
}

TEST_CASE("an adapter's answers are told from frames and from each other") {
    CHECK(from_adapter("\r\az\rZ\rF08\rV1013\r") == "accepted refused queued queued status word");
}

TEST_CASE("a damaged line is no frame, and does not cost the next one") {
    for (const std::string damaged : {"t100211\r", "t1002113344\r", "t8000\r", "T200000000\r", "t10G0\r",
                                      "t100211", "0021133\r", "\xFF\xFE"})
        CHECK(from_adapter(damaged + "t7FF0\r") == "unreadable 7FF#");
    CHECK(from_adapter("d100F" + std::string(5000, '0') + "\r") == "unreadable");
}

TEST_CASE("spans between live frames do not follow a clock that is set") {
    SteadyStamps stamps;
    const auto start = steady_time() + 1s;
    const Time wall{1'700'000'000s};
    CHECK(stamps.of(wall, wall + 5ms, start + 5ms) == start);
    CHECK(stamps.of(wall + 1s, wall + 24h, start + 2s) == start); // it was waiting during the step
    CHECK(stamps.of(wall + 24h + 1s, wall + 24h + 1s, start + 3s) == start + 3s);
    CHECK(stamps.of(wall + 24h + 2s, wall, start + 4s) == start + 4s);
}

TEST_CASE("a device that talks seldom is waited for, and nothing is sent at any rate") {
    for (const int cycle : {200, 300, 450}) {
        Rig rig{text("sech:2.10 bitrate=1M automatic=2 cycle={}", cycle)};
        CHECK(rig.run([](Scanner& scanner, const OnChange&) { CHECK(find_bitrate(scanner)); }).sent.empty());
        CHECK(rig.bus.link() == Link{1000_kbps});
    }
}
