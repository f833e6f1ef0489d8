#include "decoding.hpp"

using namespace canvolt::test;

TEST_CASE("maxwell: cyclic values are little-endian steps of 0.05 V, and temperature starts at -40") {
    CHECK(decode("maxwell", "509#00000041C409E204") ==
          "maxwell:1 status voltage_V=125.00 tap_3_V=62.50 temperature_C=25 alarms=");
    CHECK(decode("maxwell", "57A#2408580703020100") ==
          "maxwell:15 taps tap_1_V=0.05 tap_2_V=25.75 tap_4_V=94.00 tap_5_V=104.20");
    CHECK(decode("maxwell", "513#0A00A001A5019B01") ==
          "maxwell:2 deltas peak_delta_V=0.50 delta_mean_V=20.80 delta_max_V=21.05 delta_min_V=20.55");
}

TEST_CASE("maxwell: temperature 255 is no sensor") {
    CHECK(value("maxwell", "509#000000FFC409E204", "temperature_C") == "null");
    CHECK(value("maxwell", "509#00000000C409E204", "temperature_C") == "-40");
}

TEST_CASE("maxwell: every status bit has its name") {
    CHECK(
        each_bit("maxwell", "509#00000041C409E204", 0, "alarms") ==
        "low_temperature high_temperature low_voltage high_voltage peak_delta_latched over_temperature_latched "
        "over_voltage_latched service_request_latched");
    CHECK(each_bit("maxwell", "509#00000041C409E204", 1, "alarms") ==
          "under_temperature half_over_voltage half_low_voltage half_high_voltage peak_delta over_temperature "
          "over_voltage service_request");
}

TEST_CASE("maxwell: values that fit only as big-endian give one hint, and the option reads them") {
    const auto decoded = decode_all("maxwell", "509#0000004109C404E2 509#0000004109C404E2");
    CHECK(std::ranges::count_if(decoded.hints, [](const std::string& hint) {
              return hint.ends_with("-f maxwell,byte-order=big");
          }) == 1);
    CHECK(value("maxwell,byte-order=big", "509#0000004109C404E2", "voltage_V") == "125.00");
    CHECK(value("maxwell,byte-order=big", "48F#0DFA00FFFFFFFF01", "bitrate_bps") == "250000");
}

TEST_CASE("maxwell: commands") {
    CHECK(decode("maxwell", "487#01FFFFFFFFFFFF00") == "maxwell >get_version");
    CHECK(decode("maxwell", "48F#02FFFFFFFFFFFF01") == "maxwell:1 >get_serial");
    CHECK(decode("maxwell", "48F#B2FFFFFFFFFFFF01") == "maxwell:1 >get_label_2");
    CHECK(decode("maxwell", "48F#0A01341200FFFF01") ==
          "maxwell:1 >set_master_node master_node=4660 extended=true");
    CHECK(decode("maxwell", "48F#0B000C0000FFFF01") == "maxwell:1 >set_ucm_node ucm_node=12 extended=false");
    CHECK(decode("maxwell", "487#0C015E2044070003") ==
          "maxwell >set_module_id serial=015E20440700 new_module=3");
    CHECK(decode("maxwell", "48F#0DF401FFFFFFFF01") == "maxwell:1 >set_bitrate bitrate_bps=500000");
    CHECK(decode("maxwell", "48F#100605FFFFFFFF01") ==
          "maxwell:1 >set_interval interval_ms=300 messages=status,deltas");
    CHECK(decode("maxwell", "48F#11FFFFFFFFFFFF01") == "maxwell:1 >get_interval");
    CHECK(decode("maxwell", "48F#143C00FFFFFFFF01") ==
          "maxwell:1 >set_peak_delta_limit peak_delta_limit_V=3.00");
    CHECK(decode("maxwell", "48F#2005D007A1B2C301") ==
          "maxwell:1 >calibrate channel=tap_1 reference_V=20.00 key=A1B2C3");
    CHECK(decode("maxwell", "48F#A51EEEE1EE1E0001") == "maxwell:1 >load_defaults");
    CHECK(decode("maxwell", "48F#55FFFFFFFFFFFF01") == "maxwell:1 >unknown_command code=85");
    CHECK(each_bit("maxwell", "48F#A01EEEE1EE1E0001", 6, "kind") ==
          "warm byte_6_bit_1 byte_6_bit_2 clear_latches byte_6_bit_4 byte_6_bit_5 byte_6_bit_6 cold");
}

TEST_CASE("maxwell: the rescue identifiers take only LoadDefault") {
    CHECK(decode("maxwell", "7FC#A51EEEE1EE1E0000") == "maxwell >load_defaults rescue=true");
    CHECK(decode("maxwell", "1FFFFFFC#A51EEEE1EE1E0000") == "maxwell >load_defaults rescue=true");
    CHECK(decode("maxwell", "7FC#01FFFFFFFFFFFF00").empty());
}

TEST_CASE("maxwell: replies") {
    CHECK(decode("maxwell", "50F#0143424104030101") == "maxwell:1 get_version firmware=1.34 hardware=ABC");
    CHECK(decode("maxwell", "50F#11062C0107FFFF01") ==
          "maxwell:1 get_interval interval_ms=300 interval_period=300 messages=status,taps,deltas");
    CHECK(decode("maxwell", "51F#0CFFFFFFFFFFFF03") == "maxwell:3 set_module_id");
    CHECK(decode("maxwell", "50F#0A015E2044070001") == "maxwell:1 set_master_node serial=015E20440700");
    CHECK(decode("maxwell", "50F#A0015E2044070001") == "maxwell:1 restart serial=015E20440700");
    CHECK(decode("maxwell", "50F#A5015E2044070001") == "maxwell:1 load_defaults serial=015E20440700");
    CHECK(decode("maxwell", "50F#0BFFFFFFFFFFFF01 50F#0DFFFFFFFFFFFF01 50F#10FFFFFFFFFFFF01 "
                            "50F#14FFFFFFFFFFFF01 50F#20FFFFFFFFFFFF01") ==
          "maxwell:1 set_ucm_node\nmaxwell:1 set_bitrate\nmaxwell:1 set_interval\nmaxwell:1 "
          "set_peak_delta_limit\nmaxwell:1 calibrate");
}

TEST_CASE("maxwell: every error code has its words") {
    CHECK(decode("maxwell", "50F#EE0D03FFFFFFFF01") ==
          "maxwell:1 error command=set_bitrate error=invalid_parameter");
    CHECK(value("maxwell", "50F#EE0D01FFFFFFFF01", "error") == "invalid_format");
    CHECK(value("maxwell", "50F#EE0D02FFFFFFFF01", "error") == "not_implemented");
    CHECK(value("maxwell", "50F#EE0D04FFFFFFFF01", "error") == "program_validation_failed");
    CHECK(value("maxwell", "50F#EE0D05FFFFFFFF01", "error") == "eeprom_validation_failed");
    CHECK(value("maxwell", "50F#EE0D06FFFFFFFF01", "error") == "command_failed");
    CHECK(value("maxwell", "50F#EE0D07FFFFFFFF01", "error") == "unknown_7");
}

TEST_CASE("maxwell: the board serial of appendix D, from a module without an ID") {
    CHECK(decode("maxwell", "507#02015E2044070000") ==
          "maxwell:0 get_serial serial=015E20440700 board_product=1 board_date=2008-286 board_location=D "
          "board_number=7");
    CHECK(decode("maxwell", "507#02FFFFFFFFFFFF00") == "maxwell:0 get_serial serial=FFFFFFFFFFFF");
}

TEST_CASE("maxwell: the label of appendix E needs all three parts") {
    const auto whole = decode_all("maxwell", "50F#B14D313235333001 50F#B250303833363001 50F#B34430303233FF01");
    CHECK(line_of(whole.records.at(2)) ==
          "maxwell:1 get_label_3 label=M12530P08360D0023 rated_voltage_V=125 cell_capacitance_F=3000 "
          "label_product=P label_date=2008-360 label_location=D label_number=23");
    CHECK(value("maxwell", "50F#B14D313235333001 50F#B34430303233FF01", "label").empty());
    CHECK(value("maxwell", "50F#B100000000000001 50F#B200000000000001 50F#B30000000000FF01", "label") ==
          "null");
}

TEST_CASE("maxwell: the bootloader") {
    CHECK(decode("maxwell", "496#E0015E2044070002 516#E0015E2044070002 516#EA5A") ==
          "maxwell:2 >enter_bootloader serial=015E20440700\nmaxwell:2 enter_bootloader serial=015E20440700\n"
          "maxwell:2 bootloader_heartbeat configuration_checksum=90");
    CHECK(decode("maxwell", "496#E100010100FFFF 516#E1FFFFFFFFFFFF") ==
          "maxwell:2 >erase_page address=65792\nmaxwell:2 erase_page");
    CHECK(decode("maxwell", "496#E2020100000C94") == "maxwell:2 >fill_word address=258 data=0C94");
    CHECK(decode("maxwell", "496#E300010000FFFF") == "maxwell:2 >program_page address=256");
    CHECK(decode("maxwell", "496#E406000000FFFF 516#E4010203040506") ==
          "maxwell:2 >read_flash address=6\nmaxwell:2 read_flash data=010203040506");
    CHECK(decode("maxwell", "496#E5FFFFFFFFFFFF") == "maxwell:2 >enter_application");
    CHECK(decode("maxwell", "496#E61001FFFFFFFF 516#E642FFFFFFFFFF") ==
          "maxwell:2 >read_eeprom address=272\nmaxwell:2 read_eeprom data=42");
    CHECK(decode("maxwell", "496#E7100143FFFFFF") == "maxwell:2 >write_eeprom address=272 data=43");
    CHECK(decode("maxwell", "516#E83412FFFFFFFF 516#E93412FFFFFFFF") ==
          "maxwell:2 calculate_crc crc=4660\nmaxwell:2 program_crc crc=4660");
}

TEST_CASE("maxwell: other nodes and 29 bits") {
    const std::string options = "maxwell,master-node=0x1234,ucm-node=0x1235,extended";
    CHECK(decode(options, "00091A1F#01FFFFFFFFFFFF03") == "maxwell:3 >get_version");
    CHECK(value(options, "00091A99#00000041C409E204", "voltage_V") == "125.00");
    CHECK(decode(options, "509#00000041C409E204").empty());
    CHECK(value("maxwell,ucm-node=3", "189#00000041C409E204", "voltage_V") == "125.00");
    CHECK_THROWS(decode("maxwell,ucm-node=0x400000,extended", ""));
    CHECK_THROWS(decode("maxwell,ucm-node=16", ""));
}
