#include "canvolt/can/filter.hpp"
#include "canvolt/support/error.hpp"
#include "reading_logs.hpp"

#include <rapidcheck.h>

using namespace canvolt;
using namespace canvolt::test;

namespace {

/// The test's own idea of a frame, printed without the code under test.
struct Sample {
    std::string id;
    Texts bytes;

    [[nodiscard]] std::string compact() const { return id + "#" + join(bytes, ""); }
    [[nodiscard]] std::string logged() const { return "(1700000000.250000) can0 " + compact(); }
    [[nodiscard]] std::string screen() const {
        return text("  can0  {}   [{}]  {}", id, bytes.size(), join(bytes, " "));
    }
};

Sample any_sample() {
    Sample sample{*rc::gen::arbitrary<bool>() ? text("{:03X}", *rc::gen::inRange(0, 0x800))
                                              : text("{:08X}", *rc::gen::inRange(0, 0x2000'0000)),
                  {}};
    for (int count = *rc::gen::resize(100, rc::gen::inRange(0, 9)); count > 0; --count)
        sample.bytes.push_back(text("{:02X}", *rc::gen::arbitrary<std::uint8_t>()));
    return sample;
}

template <typename Property>
bool holds(Property property) {
    const rc::detail::TestParams seeded{.seed = 1, .maxSuccess = 500};
    return rc::detail::checkTestable(property, rc::detail::TestMetadata{}, seeded)
        .template is<rc::detail::SuccessResult>();
}

} // namespace

TEST_CASE("property: a frame survives every form, line end and way of arriving") {
    CHECK(holds([] {
        const auto first = any_sample();
        const auto second = any_sample();
        const std::string end = *rc::gen::element("\n", "\r\n", "\r");
        const auto log = read_log(first.logged() + end + second.logged() + end + lower(first.screen()) + end +
                                      second.compact() + end,
                                  *rc::gen::inRange<std::size_t>(1, 200));
        RC_ASSERT(log.frames() ==
                  join({first.compact(), second.compact(), first.compact(), second.compact()}, " "));
        RC_ASSERT(log.complaints.empty());
    }));
}

TEST_CASE("property: a line that is cut anywhere never gives another frame") {
    CHECK(holds([] {
        const auto sample = any_sample();
        const auto line = *rc::gen::element(sample.logged(), sample.screen(), sample.compact());
        for (std::size_t size = 0; size < line.size(); ++size) {
            for (const auto& read : read_log(line + "\n" + line.substr(0, size)).lines)
                RC_ASSERT(read.ends_with(" " + sample.compact()));
        }
    }));
}

TEST_CASE("remote, FD and error frames, and length codes above 8") {
    const std::string frames = "123#R 123#R4 123##1112233 20000004#0004000000000000 123#1122334455667788_E";
    auto lines = frames + " ";
    std::ranges::replace(lines, ' ', '\n');
    CHECK(read_log(lines).frames() == frames);
    CHECK(read_log("can0 123 [4] remote request\ncan0 RX B - 123 [02] 11 22\ncan0 123 {E} 11 22 33 44 55 66 77 "
                   "88\n123#11.22\n")
              .frames() == "123#R4 123##11122 123#1122334455667788_E 123#1122");
}

TEST_CASE("CAN XL lines are counted and passed over") {
    const auto log = read_log("(1.0) can0 45123#81:00:12345678#11223344\n  can0  123 [0004] "
                              "(00|81:00:12345678) 11 22 33 44\n123#11\n");
    CHECK(log.frames() == "123#11");
    CHECK(log.complaints == Texts{"passed over 2 CAN XL frames"});
}

TEST_CASE("gaps between frames add up to the same times as counting from the first") {
    const auto times = [](const char* third, const char* fourth) {
        return read_log(text(" (000.000000) can0 123 [0]\n (000.500000) can0 123 [0]\n ({}) can0 123 [0]\n "
                             "({}) can0 123 [0]\n",
                             third, fourth))
            .lines;
    };
    CHECK(times("000.600000", "000.100000") == times("001.100000", "001.200000"));
    CHECK(times("001.100000", "001.200000").back() == "(0000000001.200000) can0 123#");
}

TEST_CASE("what people paste along with frames is no damage") {
    const auto log = read_log(
        "Rack 7, Monday\n\npi@bench:~ $ candump can0\n  can0\t123\xC2\xA0[1]  11\n^C  can0  124   [1]  22\n^C\n"
        "root@bench:~# cansend can0 125#33\n$ cansend can0 126#44\nPS C:\\logs> \n");
    CHECK(log.frames() == "123#11 124#22");
    CHECK(log.complaints.empty());
}

TEST_CASE("damage is reported with its line, the first five times") {
    const auto log = read_log(
        "123#11\n123#1\ncan0 123 [3] 11 22\ncan0 123 [1] 11 22\n800#11\n(1.0) can0 12\nnoise\n124#22\n");
    CHECK(log.frames() == "123#11 124#22");
    CHECK(log.complaints ==
          Texts{"log:2: the data ends in half a byte", "log:3: fewer data bytes than its length says",
                "log:4: more data bytes than its length says", "log:5: the identifier is out of range",
                "log:6: the line holds no whole frame", "skipped 6 damaged lines in all"});
}

TEST_CASE("a last line without an end counts if it is as long as its identifier's frames were") {
    CHECK(read_log("(1.0) can0 351#01000D0C\n(2.0) can0 351#01000D0D").frames() == "351#01000D0C 351#01000D0D");
    CHECK(read_log("(1.0) can0 350#01000D0C0D0C0D0C\n(2.0) can0 350#01000D0D").complaints.size() == 1);
    CHECK(read_log("(1.0) can0 350#01000D0C0D0C0D0C\n(2.0) can0 350#01000D0D^C\n").complaints.size() == 1);
}

TEST_CASE("text without a frame is no log, and nothing at all is an empty one") {
    CHECK_THROWS_AS(read_log("Dear all,\nhere is the log.\n"), Error);
    CHECK(read_log("").lines.empty());
}

TEST_CASE("filters mean what they mean to candump") {
    const auto passes = [](const char* argument, const char* compact) {
        return split_filters(argument).filters.pass(frame(compact));
    };
    CHECK(passes("can0,100:700", "1FF#"));
    CHECK_FALSE(passes("can0,100:700", "200#"));
    CHECK(passes("can0,100:700,200:7FF", "200#"));
    CHECK_FALSE(passes("can0,100~700", "1FF#"));
    CHECK_FALSE(passes("can0,100:700,101~7FF,j", "101#"));
    CHECK_FALSE(passes("can0,00000123:DFFFFFFF", "123#"));
    CHECK_FALSE(passes("can0,#40", "20000020#0000000000000000"));
    CHECK(split_filters("rack,7.log,100:700").name == "rack,7.log");
}
