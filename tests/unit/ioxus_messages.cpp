#include "decoding.hpp"

using namespace canvolt::test;

TEST_CASE("ioxus: voltages are counts, with one hint, until the scale is known") {
    const auto decoded = decode_all("ioxus", "111#3211D00730195001 111#3211D00730195001");
    CHECK(
        line_of(decoded.records.at(0)) ==
        "ioxus:1.50 status voltage_counts=2000 temperature_C=25 delta_max_counts=336 delta_max_tap=3 alarms=");
    REQUIRE(decoded.hints.size() == 1);
    CHECK(decoded.hints[0].find("module-voltage") != std::string::npos);
}

TEST_CASE("ioxus: message 2 selects the scale of 1000 counts") {
    const auto volts = [](const std::string& code) {
        return value("ioxus", "211#01210000" + code + "000000 111#0111E80330195001", "voltage_V");
    };
    CHECK(volts("20") == "9.620");
    CHECK(volts("30") == "13.620");
    CHECK(volts("40") == "24.080");
    CHECK(volts("60") == "28.080");
    CHECK(volts("70") == "32.700");
    CHECK(volts("80") == "36.700");
    CHECK(volts("50").empty());
}

TEST_CASE("ioxus: a scale is one module's, and lapses when a command may have changed it") {
    CHECK(value("ioxus", "211#0121000040000000 111#0211E80330195001", "voltage_counts") == "1000");
    CHECK(value("ioxus", "211#0121000040000000 01C#FFD0800000000000 111#0111E80330195001", "voltage_counts") ==
          "1000");
    CHECK(value("ioxus", "211#0121000040000000 01C#0141020000000000 111#0111E80330195001", "voltage_counts") ==
          "1000");
}

TEST_CASE("ioxus: the option stands in for message 2, and yields to it") {
    CHECK(value("ioxus,module-voltage=48", "111#0111E80330195001", "voltage_V") == "24.080");
    CHECK(value("ioxus,module-voltage=48", "211#0121000080000000 111#0111E80330195001", "voltage_V") ==
          "36.700");
}

TEST_CASE("ioxus: temperature is signed, and byte 4 holds both alarms") {
    CHECK(value("ioxus", "111#0111E80330F55001", "temperature_C") == "-11");
    CHECK(each_bit("ioxus", "111#0111E80330195001", 4, "alarms") ==
          "over_temperature over_voltage - - - - - -");
}

TEST_CASE("ioxus: the unlock level is in either nibble") {
    CHECK(decode("ioxus", "221#0722000280000000") ==
          "ioxus:2.7 settings unlock_level=2 module_voltage=96V-128V");
    CHECK(value("ioxus", "221#0722001040000000", "unlock_level") == "1");
}

TEST_CASE("ioxus: identity and taps") {
    CHECK(decode("ioxus", "3F1#013FC82700000000") == "ioxus:15.1 identity serial=200 firmware=2.7");
    CHECK(decode("ioxus,module-voltage=128", "411#01816400C8002C01 511#01819001F4015802") ==
          "ioxus:1.1 taps tap_1_V=3.670 tap_2_V=7.340 tap_3_V=11.010\n"
          "ioxus:1.1 taps tap_4_V=14.680 tap_5_V=18.350 voltage_V=22.020");
}

TEST_CASE("ioxus: a count above 4095 points to the other byte order") {
    CHECK(
        decode_all("ioxus,module-voltage=48", "111#011103E830190150").hints.at(0).ends_with("byte-order=big"));
    CHECK(value("ioxus,module-voltage=48,byte-order=big", "111#011103E830190150", "voltage_V") == "24.080");
}

TEST_CASE("ioxus: the document's requests and commands") {
    CHECK(decode("ioxus",
                 "012#0101000000000000 012#0102000000000000 012#0103000000000000 012#0108000000000000") ==
          "ioxus:1.1 >get_status\nioxus:1.1 >get_settings\nioxus:1.1 >get_identity\nioxus:1.1 >get_taps");
    CHECK(decode("ioxus", "01C#FF400A0000000000") == "ioxus >set_interval interval_ms=1000 group=1");
    CHECK(decode("ioxus", "01C#0141320000000000") == "ioxus:1.1 >set_module_id new_module=50");
    CHECK(decode("ioxus", "01C#FF42020000000000") == "ioxus >set_group new_group=2 group=1");
    CHECK(decode("ioxus", "01C#01C0020000000000") == "ioxus:1.1 >set_sample_interval sample_interval_ms=100");
    CHECK(decode("ioxus", "01C#01C1020000000000") == "ioxus:1.1 >set_bitrate bitrate=500k");
    CHECK(decode("ioxus", "03C#01D04000000000") == "ioxus:3.1 >set_module_voltage module_voltage=48V");
    CHECK(decode("ioxus", "01C#01DFD94B00000000") == "ioxus:1.1 >unlock unlock_level=1");
    CHECK(decode("ioxus", "01C#01DFEC8A000000") == "ioxus:1.1 >unlock unlock_level=2");
    CHECK(decode("ioxus", "01C#01DF123400000000") == "ioxus:1.1 >unlock unlock_level=0");
}
