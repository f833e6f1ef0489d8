#include "canvolt/family/registry.hpp"
#include "canvolt/support/text.hpp"
#include "decoding.hpp"

using namespace canvolt;
using namespace canvolt::test;

TEST_CASE("a number that its sensor cannot give moves to a suspect key, and its neighbours stay") {
    CHECK(decode("sech", "42A#0501002000000050") ==
          "sech:2.10 cells cell_16_V=2.5000 cell_17_V=0.0000 cell_18_V=null suspect_cell_18_V=6.2500");
    CHECK(decode("valence", "350#0100FFFF0D160D10") ==
          "valence:1.1 cells cell_1_V=null cell_2_V=3.350 cell_3_V=3.344 suspect_cell_1_V=65.535");
    CHECK(decode("millswood", "1E090003#0F501770") ==
          "millswood:3 cells cell_5_V=3.920 cell_6_V=null suspect_cell_6_V=6.000");
    CHECK(decode("maxwell", "509#000000F0C409E204") ==
          "maxwell:1 status voltage_V=125.00 tap_3_V=62.50 temperature_C=null alarms= "
          "suspect_temperature_C=200");
    CHECK(decode("ioxus", "411#32816400FFFF2C01") ==
          "ioxus:1.50 taps tap_1_counts=100 tap_2_counts=null tap_3_counts=300 suspect_tap_2_counts=65535");
    CHECK(value("brusa", "613#0BB800D700D700D7", "suspect_power_stage_temperature_C") == "300.0");
    CHECK(value("brusa", "613#0BB800D700D700D7", "external_1_temperature_C") == "21.5");
}

TEST_CASE("an impossible state of charge does not hide the alarms beside it") {
    const auto* status = "0C0#FF02200000080000";
    CHECK(value("valence", status, "suspect_soc_pct") == "255");
    CHECK(value("valence", status, "alarms") == "over_voltage_alarm");
}

TEST_CASE("every suspect value of a frame is marked") {
    CHECK(decode("maxwell", "509#000000F0FFFFE204") ==
          "maxwell:1 status voltage_V=null tap_3_V=62.50 temperature_C=null alarms= "
          "suspect_voltage_V=3276.75 suspect_temperature_C=200");
}

TEST_CASE("a minimum above its maximum makes both suspect") {
    const auto record = decode_all("sech", "12A#0100A00518190007").records.at(0);
    CHECK(record["voltage_V"] == "144.0");
    CHECK(record["suspect_temperature_max_C"] == "24");
    CHECK(record["suspect_temperature_min_C"] == "25");
}

TEST_CASE("in the wrong byte order, a voltage that happens to be in range is suspect too") {
    // Big-endian 0900 is 115.2 V. Read as little-endian, it is a harmless 0.45 V.
    const auto record = decode_all("maxwell", "509#0000004109000480").records.at(0);
    CHECK(record["voltage_V"] == "null");
    CHECK(record["temperature_C"] == "25");
}

TEST_CASE("the note about a suspect value names its key") {
    CHECK(join(decode_all("sech", "42A#0501002000000050").hints).find("cell_18_V=6.2500") != std::string::npos);
}

TEST_CASE("every key of every family has room for the suspect prefix") {
    const Families families;
    for (const auto& family : families.all()) {
        const auto device = family->traits().address.size() == 1 ? Address{1} : Address{1, 1};
        for (const auto& placement : family->placements(device, {})) {
            for (const auto& signal : placement.message->signals)
                CHECK(signal.key.suspect().is_suspect());
        }
    }
}
