#include "decoding.hpp"

using namespace canvolt::test;

TEST_CASE("millswood: voltages are big-endian millivolts, for 4, 5 or 6 cells") {
    CHECK(decode("millswood", "1E000003#3D41") == "millswood:3 voltage voltage_V=15.681");
    CHECK(decode("millswood", "1E080003#0F500F520F4E0F51") ==
          "millswood:3 cells cell_1_V=3.920 cell_2_V=3.922 cell_3_V=3.918 cell_4_V=3.921");
    CHECK(decode("millswood", "1E09FFFE#1068") == "millswood:65534 cells cell_5_V=4.200");
    CHECK(decode("millswood", "1E090000#10680BB8") == "millswood:0 cells cell_5_V=4.200 cell_6_V=3.000");
    CHECK(decode("millswood", "1E090003#10680B").empty());
}

TEST_CASE("millswood: a battery temperature below -20 is no sensor") {
    CHECK(decode("millswood", "1E030003#E2EC") ==
          "millswood:3 temperatures temperature_C=-20 board_temperature_C=-30");
    CHECK(value("millswood", "1E030003#1EEB", "temperature_C") == "null");
}

TEST_CASE("millswood: every flag") {
    CHECK(decode("millswood", "1E040003#0110E100") ==
          "millswood:3 status battery_present=true balancing_enabled_by= pmu_connected=true "
          "balancing_cells=1,6 alarms=");
    CHECK(each_bit("millswood", "1E040003#00000000", 1, "balancing_enabled_by") ==
          "request configuration battery_voltage analog_voltage - - - -");
    CHECK(each_bit("millswood", "1E040003#00000000", 3, "alarms") ==
          "cell_under_voltage all_cells_under_voltage cell_over_voltage all_cells_over_voltage unbalanced "
          "undercharged "
          "under_temperature over_temperature");
}

TEST_CASE("millswood: requests and commands") {
    CHECK(decode("millswood", "1E000003# 1E030003# 1E04FFFF#") ==
          "millswood:3 >get_voltage\nmillswood:3 >get_temperatures\nmillswood >get_status");
    CHECK(decode("millswood", "1E0F0003#") == "millswood:3 >get_measurements");
    CHECK(each_bit("millswood", "1E0F0003#00", 0, "messages") == "voltage - - temperatures status - - -");
    CHECK(decode("millswood", "1E210003# 1E220003# 1E260003#") ==
          "millswood:3 >enable_balancing\nmillswood:3 >disable_balancing\nmillswood:3 >restart");
}
