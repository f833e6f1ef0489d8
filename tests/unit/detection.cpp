#include "canvolt/decode/decoder.hpp"
#include "canvolt/support/text.hpp"
#include "decoding.hpp"

#include <random>

using namespace canvolt;
using namespace canvolt::test;

namespace {

std::string repeated(const std::string& frames, int times) {
    return join(Texts(static_cast<std::size_t>(times), frames), " ");
}

struct Example {
    const char* frame;
    const char* devices;
};

constexpr std::array<Example, 27> healthy{{
    {"509#00000041C409E204", "maxwell:1"},
    {"50A#230882064103A101", "maxwell:1"},
    {"50B#0A00A001A5019B01", "maxwell:1"},
    {"521#00000041C409E204", "maxwell:4"},
    {"516#EA5A", "maxwell:2"},
    {"111#3211D00730195001", "ioxus:1.50"},
    {"211#3221000040000000", "ioxus:1.50"},
    {"311#3231C82700000000", "ioxus:1.50"},
    {"411#32816400C8002C01", "ioxus:1.50"},
    {"511#32819001F4015802", "ioxus:1.50"},
    {"12A#0100A00519180007", "sech:2.10"},
    {"22A#7026502660260507", "sech:2.10"},
    {"42A#0001602660266026", "sech:2.10"},
    {"1E080003#0F500F520F4E0F51", "millswood:3"},
    {"1E000003#3D41", "millswood:3"},
    {"1E040003#01000000", "millswood:3"},
    {"0C0#4B02000000040000", "valence:1"},
    {"0C1#35D87F2C01960E00", "valence:1"},
    {"0C4#433F0045160D0A0D", "valence:1"},
    {"350#01000D0A0D160D10", "valence:1.1"},
    {"46A#010183DB0005", "valence:1.1 valence:1.2"},
    {"610#88000000", "brusa:1.1"},
    {"611#064008F60FA00320", "brusa:1.1"},
    {"612#00A0C78F00000000", "brusa:1.1"},
    {"613#00D7F556F556F556", "brusa:1.1"},
    {"614#0000440008", "brusa:1.1"},
    {"618#8000A00FA00064", "brusa:1.1"},
}};

struct Pipe {
    explicit Pipe(const Texts& stated = {}) : families{stated} {}
    Families families;
    Collector collector;
    Decoder decoder{families, collector};
};

} // namespace

TEST_CASE("a device that repeats one message is recognised, from its first frame") {
    for (const auto& example : healthy) {
        INFO(std::string{example.frame});
        const auto decoded = decode_all("", repeated(example.frame, 3));
        CHECK(decoded.devices() == example.devices);
        CHECK(decoded.undecoded == 0);
    }
}

TEST_CASE("all families are told apart on one bus, in any order") {
    std::mt19937 random{1};
    Texts frames;
    for (const auto& example : healthy)
        frames.insert(frames.end(), 3, example.frame);
    for (int round = 0; round < 50; ++round) {
        std::ranges::shuffle(frames, random);
        const auto decoded = decode_all("", join(frames, " "));
        CHECK(decoded.devices() == "brusa:1.1 ioxus:1.50 maxwell:1 maxwell:2 maxwell:4 millswood:3 sech:2.10 "
                                   "valence:1 valence:1.1 valence:1.2");
        CHECK(decoded.undecoded == 0);
    }
}

TEST_CASE("a faulty device is recognised like any other") {
    for (const auto& example : std::initializer_list<Example>{{"509#F49400FFC4090000", "maxwell:1"},
                                                              {"509#0404004100000000", "maxwell:1"},
                                                              {"50A#230882060000A101", "maxwell:1"},
                                                              {"111#01110000636E0000", "ioxus:1.1"},
                                                              {"12A#0C0000007F7F0507", "sech:2.10"},
                                                              {"22A#7026000060250507", "sech:2.10"},
                                                              {"1E080003#0000000000000000", "millswood:3"},
                                                              {"350#01000D0A00000D10", "valence:1.1"},
                                                              {"0C0#00E0BFFE3F00007C", "valence:1"},
                                                              {"0C4#FF00004516100000", "valence:1"},
                                                              {"613#F556F556F556F556", "brusa:1.1"}}) {
        INFO(std::string{example.frame});
        CHECK(decode_all("", repeated(example.frame, 3)).devices() == example.devices);
    }
}

TEST_CASE("an inverter battery on 351 to 35E gives no record, empty or full") {
    CHECK(decode("", repeated("351#1402740E740ECC01 355#1A006400 356#4E1302030401 359#000000000A504E 35C#C000 "
                              "35E#50594C4F4E202020",
                              50))
              .empty());
    CHECK(decode("",
                 repeated("351#0102000000000000 355#0100640000000000 356#0113000004010000 359#0200000001504E00 "
                          "35A#0000020001000000 35C#0000000000000000",
                          50))
              .empty());
}

TEST_CASE("random frames on every identifier give no record") {
    std::mt19937_64 random{2};
    Pipe pipe;
    for (int count = 0; count < 200'000; ++count) {
        Frame noise{{static_cast<std::uint32_t>(random() % 0x800)}, {}};
        noise.length = static_cast<std::uint8_t>(random() % 9);
        std::generate_n(noise.data.begin(), noise.length,
                        [&random] { return static_cast<std::uint8_t>(random()); });
        pipe.decoder.take(noise);
    }
    pipe.decoder.finish();
    CHECK(pipe.collector.records.size() == 0);
}

TEST_CASE("a sech module's cell frames are not taken for four BMS's currents, nor the reverse") {
    std::string sweep;
    for (const auto* id : {"46A", "46B", "46C", "46D"}) {
        for (int part = 0; part < 16; ++part)
            sweep += text("{}#{:02X}01102620263026 ", id, part);
    }
    CHECK(decode_all("", repeated(sweep, 4)).devices() == "sech:6.10 sech:6.11 sech:6.12 sech:6.13");
    CHECK(decode_all(
              "", repeated(
                      "46A#0101000500058005 46A#0201000500058005 46A#0301000500058005 46A#0401000500058005", 4))
              .devices()
              .find("sech") == std::string::npos);
}

TEST_CASE("a question and its answer confirm each other") {
    CHECK(decode_all("", "012#FF03000000000000 311#3231C82700000000").devices() == "ioxus ioxus:1.50");
    CHECK(decode_all("", "600#0A01000000000000 700#0A01000067120000").devices() == "sech sech:0.0");
    CHECK(decode_all("", "487#02FFFFFFFFFFFF00 507#02015E2044070000").devices() == "maxwell maxwell:0");
}

TEST_CASE("evidence on one bus says nothing about another") {
    Pipe pipe;
    for (const auto* bus : {"can0", "can0", "can0", "can1"}) {
        auto info = frame("0C1#35D87F2C01960E00");
        info.bus = bus_name(bus);
        pipe.decoder.take(info);
    }
    pipe.decoder.finish();
    CHECK(pipe.collector.records.size() == 3);
    CHECK(pipe.decoder.tally().would_fit.at("valence") == 1);
}

TEST_CASE("on a pipe only unconfirmed frames wait, and for less than a second") {
    Pipe pipe;
    const Time start{100s};
    pipe.decoder.take(frame("0C1#35D87F2C01960E00"));
    pipe.decoder.take(frame("1E080003#0F500F520F4E0F51"));
    const auto deadline = pipe.decoder.release(start);
    REQUIRE(pipe.collector.records.size() == 1);
    CHECK(pipe.collector.records[0].device.family == "millswood");
    CHECK(deadline < start + 1s);
    CHECK(pipe.decoder.tally().undecoded == 0);
    CHECK(pipe.decoder.release(deadline) == never);
    CHECK(pipe.decoder.tally().undecoded == 1);
}

TEST_CASE("with -f nothing waits") {
    Pipe pipe{{"valence"}};
    pipe.decoder.take(frame("0C1#35D87F2C01960E00"));
    CHECK(pipe.collector.records.size() == 1);
}

TEST_CASE("error frames are put in words") {
    CHECK(decode("", "20000020#0000000000000000") == " bus_error errors=no_acknowledgement");
    CHECK(decode("", "20000040#0000000000000000") == " bus_error errors=bus_off");
    CHECK(decode("", "20000204#0020000000008001") ==
          " bus_error errors=transmit_error_passive transmit_errors=128 receive_errors=1");
    CHECK(decode("", "20000098#0000040084000000") ==
          " bus_error "
          "errors=protocol_violation,stuff_error,transceiver_problem,can_high_open,can_low_shorted_to_can_high,"
          "bus_error");
}

TEST_CASE("a loose thermistor is no second sender") {
    // 25 °C, -20 °C and 200 °C in turn, at a steady 125 V.
    const auto decoded =
        decode_all("", repeated("509#00000041C409E204 509#00000014C509E204 509#000000F0C309E204", 20));
    CHECK(decoded.records.size() == 60);
    CHECK(join(decoded.hints).find("senders") == std::string::npos);
}

TEST_CASE("a module whose thermistor has failed from the start is found") {
    CHECK(decode_all("", repeated("509#000000F0C409E204", 3)).devices() == "maxwell:1");
}

TEST_CASE("a sense wire that opens now and then is no second sender") {
    const auto decoded = decode_all("", repeated("22A#7026502660260507 22A#E04C000060261211", 20));
    CHECK(decoded.records.size() == 40);
    CHECK(decoded.records.back()["suspect_cell_max_V"] == "6.0059");
    CHECK(join(decoded.hints).find("senders") == std::string::npos);
}

TEST_CASE("two modules that cannot be told apart are both decoded, with a note") {
    std::string frames;
    for (int count = 0; count < 20; ++count)
        frames += text("12A#0100A005191800{:02X} 12A#0100E803191800{:02X} ", count, count + 100);
    const auto decoded = decode_all("", frames);
    CHECK(decoded.records.size() == 40);
    CHECK(join(decoded.hints).find("two senders") != std::string::npos);
}

TEST_CASE("the cells of an empty sech module are no commands to a maxwell module") {
    for (int string = 8; string <= 15; ++string) {
        for (const int module : {7, 15}) {
            std::string frames;
            for (int round = 0; round < 6; ++round) {
                frames += text("1{:X}{:X}#000000001B1900{:02X} ", string, module, round);
                for (int part = 0; part < 16; ++part)
                    frames += text("4{:X}{:X}#{:02X}01000000000000 ", string, module, part);
            }
            const auto decoded = decode_all("", frames);
            CHECK(decoded.devices() == text("sech:{}.{}", string, module));
            CHECK(decoded.undecoded == 0);
        }
    }
}

TEST_CASE("weak evidence suggests no family") {
    for (const auto* frames : {"359#0000000001000000", "35C#0100000000000000", "355#0100640000000000"}) {
        Pipe pipe;
        for (int count = 0; count < 20; ++count)
            pipe.decoder.take(frame(frames));
        pipe.decoder.finish();
        CHECK(pipe.decoder.tally().would_fit.empty());
    }
}
