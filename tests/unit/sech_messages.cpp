#include "decoding.hpp"

using namespace canvolt::test;

TEST_CASE("sech: status") {
    CHECK(decode("sech", "12A#0300A00519FB072A") ==
          "sech:2.10 status voltage_V=144.0 temperature_max_C=25 temperature_min_C=-5 cells_measured=true "
          "balancing=true error_code=7 live_count=42 alarms=");
    CHECK(each_bit("sech", "12A#0000A00519FB072A", 0, "alarms") == "- - warning error - - - -");
}

TEST_CASE("sech: a cell's count is 5 V / 16384") {
    CHECK(decode("sech", "22A#0040002066263001") ==
          "sech:2.10 cell_summary cell_max_V=5.0000 cell_min_V=2.5000 cell_mean_V=2.9999 highest_cell=48 "
          "lowest_cell=1");
    CHECK(decode("sech", "42A#0001002000100100") ==
          "sech:2.10 cells cell_1_V=2.5000 cell_2_V=1.2500 cell_3_V=0.0003");
    CHECK(decode("sech", "4FF#0F01002000100000") ==
          "sech:15.15 cells cell_46_V=2.5000 cell_47_V=1.2500 cell_48_V=0.0000");
}

TEST_CASE("sech: cells with another norm or a seventeenth part are not guessed at") {
    CHECK(decode("sech", "42A#0002002000100100 42A#1001002000100100").empty());
}

TEST_CASE("sech: every warning and error bit, also those that the document leaves out") {
    const auto byte = [](unsigned index) { return each_bit("sech", "32A#0000000000000000", index, "alarms"); };
    CHECK(byte(2) == "voltage_warning cell_voltage_warning temperature_warning cell_delta_warning byte_2_bit_4 "
                     "byte_2_bit_5 byte_2_bit_6 cell_calibration_warning");
    CHECK(byte(4) ==
          "voltage_error cell_voltage_error temperature_error cell_delta_error byte_4_bit_4 byte_4_bit_5 "
          "implausible_voltage byte_4_bit_7");
    CHECK(byte(5).starts_with("no_serial byte_5_bit_1"));
    CHECK(byte(6).starts_with("internal_watchdog external_watchdog byte_6_bit_2"));
    CHECK(byte(7) ==
          "byte_7_bit_0 byte_7_bit_1 parameter_initialisation eeprom_copy eeprom_checksum eeprom_access "
          "byte_7_bit_6 byte_7_bit_7");
}

TEST_CASE("sech: bit 0 makes a data request a setting") {
    CHECK(decode("sech", "02A#1E000000") == "sech:2.10 >get_data messages=status,cell_summary,details,cells");
    CHECK(decode("sech", "02A#03003200") == "sech:2.10 >set_automatic_sending messages=status cycle_ms=500");
}

TEST_CASE("sech: service requests go to one, a string or all") {
    CHECK(decode("sech", "62A#0A20000000000000") == "sech:2.10 >get_version");
    CHECK(decode("sech", "620#0A01000000000000") == "sech >get_id string=2");
    CHECK(decode("sech", "600#0A21000000000000") == "sech >restart into=");
    CHECK(decode("sech", "62A#0A21010000000000") == "sech:2.10 >restart into=bootloader");
}

TEST_CASE("sech: service replies") {
    CHECK(decode("sech", "72A#0A012A0078563492") == "sech:2.10 get_id serial=2452903544 module_id=42");
    CHECK(decode("sech", "700#0A01000067120000") == "sech:0.0 get_id serial=4711 module_id=0");
    CHECK(decode("sech", "72A#0A20010C39305203") ==
          "sech:2.10 get_version firmware=1.12 build=12345 variant=release module_type=3");
    CHECK(value("sech", "72A#0A20010C39304403", "variant") == "debug");
}

TEST_CASE("sech: every error code has its words") {
    CHECK(decode("sech", "72A#8A2100000000000B") == "sech:2.10 error command=restart error=permission_denied");
    const auto error = [](const std::string& code) {
        return value("sech", "72A#8A210000000000" + code, "error");
    };
    CHECK(error("06") == "wrong_size");
    CHECK(error("07") == "value_too_high");
    CHECK(error("08") == "value_too_low");
    CHECK(error("09") == "read_only");
    CHECK(error("0E") == "not_writable_now");
    CHECK(error("0F") == "invalid_data");
    CHECK(error("20") == "unknown_command");
}

TEST_CASE("sech: the offset is added to the identifier") {
    CHECK(
        decode_all("sech,offset=0x800,extended", "0000092A#0300A00519FB072A 12B#0300A00519FB072A").devices() ==
        "sech:2.10");
    CHECK(decode_all("sech,offset=8", "132#0300A00519FB072A").devices() == "sech:2.10");
    CHECK_THROWS(decode("sech,offset=0x800", ""));
}

TEST_CASE("sech data requests to a string and to all are decoded") {
    CHECK(decode("sech", "020#06000000") == "sech >get_data messages=status,cell_summary string=2");
    CHECK(decode("sech", "000#06000000") == "sech >get_data messages=status,cell_summary");
    CHECK(decode("sech", "000#0100").empty()); // CANopen's "start all nodes"
}
