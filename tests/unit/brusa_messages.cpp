#include "decoding.hpp"

using namespace canvolt::test;

TEST_CASE("brusa: the 16 positions of the Valence document") {
    CHECK(decode("brusa", "610#80000000").starts_with("brusa:1.1 "));
    std::string order;
    for (const auto* id : {"618", "608", "5F8", "5E8", "5D8", "5C8", "5B8", "5A8", "598", "588", "578", "568",
                           "558", "548", "538", "528"})
        order += decode_all("brusa", std::string{id} + "#8000A00FA00064").devices().substr(6) + " ";
    CHECK(order == "1.1 2.1 3.1 4.1 1.2 2.2 3.2 4.2 1.3 2.3 3.3 4.3 1.4 2.4 3.4 4.4 ");
    CHECK(decode("brusa", "620#80000000 510#80000000").empty());
}

TEST_CASE("brusa: values") {
    CHECK(decode("brusa", "611#064008F60FA0FF9C") ==
          "brusa:1.1 actual voltage_V=400.0 current_A=-1.00 mains_voltage_V=229.4 mains_current_A=16.00");
    CHECK(decode("brusa", "612#00A0C78FFFFE0102") ==
          "brusa:1.1 limits control_pilot_limit_A=16.0 power_indicator_limit_A=19.9 auxiliary_voltage_V=14.3 "
          "external_charge_Ah=-0.02 booster_current_A=2.58");
    CHECK(decode("brusa", "613#00D7F556FF9C012C") ==
          "brusa:1.1 temperatures power_stage_temperature_C=21.5 external_1_temperature_C=null "
          "external_2_temperature_C=-10.0 external_3_temperature_C=30.0");
    CHECK(decode("brusa", "618#A000A00FA00064") ==
          "brusa:1.1 >control enable=true clear_errors=false ventilation_request=true mains_request=false "
          "mains_current_limit_A=16.0 voltage_setpoint_V=400.0 current_setpoint_A=10.0");
}

TEST_CASE("brusa: every status flag") {
    const auto byte = [](unsigned index, const char* key) {
        return each_bit("brusa", "610#00000000", index, key);
    };
    CHECK(byte(0, "state") == "control_pilot us_mains_level_2 us_mains_level_1 european_mains fan - - -");
    CHECK(byte(0, "alarms") == "- - - - - warning error -");
    CHECK(byte(0, "hardware_enabled").ends_with("false true"));
    CHECK(byte(1, "state") == "- - - - - - bypass_detection_2 bypass_detection_1");
    CHECK(byte(1, "limited_by") ==
          "maximum_power control_pilot power_indicator mains_current output_current output_voltage - -");
    CHECK(byte(2, "limited_by") ==
          "battery_temperature transformer_temperature diode_temperature power_stage_temperature "
          "capacitor_temperature maximum_output_voltage maximum_output_current maximum_mains_current");
    CHECK(byte(3, "state") == "auxiliary_charging - - - - - - -");
}

TEST_CASE("brusa: every error flag") {
    const auto byte = [](unsigned index) { return each_bit("brusa", "614#0000000000", index, "alarms"); };
    CHECK(byte(0) ==
          "mains_fuse output_fuse implausible_mains_voltage implausible_output_voltage short_circuit "
          "mains_over_voltage_1 mains_over_voltage_2 output_over_voltage");
    CHECK(byte(1) == "external_3_sensor external_2_sensor external_1_sensor transformer_sensor diode_sensor "
                     "power_stage_sensor capacitor_sensor battery_polarity");
    CHECK(byte(2) == "can_off can_timeout initialisation watchdog power_eeprom_checksum system_eeprom_checksum "
                     "nvsram_checksum flash_checksum");
    CHECK(byte(3) == "- - charging_time_stop amp_hours_stop battery_voltage_stop battery_temperature_stop "
                     "can_receive_overflow can_transmit_overflow");
    CHECK(byte(4) ==
          "safe_charging_mode led_driver - no_control_message command_out_of_range limited_by_temperature "
          "limited_by_low_battery limited_by_low_mains");
}
