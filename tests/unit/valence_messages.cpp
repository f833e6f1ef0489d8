#include "decoding.hpp"

using namespace canvolt::test;

TEST_CASE("valence: pack current is offset by 32768, and the regenerative limit has its bytes apart") {
    CHECK(decode("valence,voltage-scale=2", "0C1#35387F2C01960E01") ==
          "valence:1 info voltage_V=106 current_A=-200 discharge_limit_A=300 charge_limit_A=406 "
          "opening_request=false "
          "discharge_contactor_closed=true charge_contactor_closed=false insulation=invalid alarms=");
    CHECK(each_bit("valence", "0C1#35387F2C01960000", 6, "alarms") ==
          "- - - insulation_fault - charge_precharge_failure - -");
    CHECK(each_bit("valence", "0C1#35387F2C01960000", 6, "insulation")
              .starts_with("correct correct in_progress fault"));
    CHECK(value("valence", "0C1#35387F2C01960100", "opening_request") == "true");
    CHECK(value("valence", "0C1#35387F2C01961000", "charge_contactor_closed") == "true");
}

TEST_CASE("valence: without its scale the pack voltage is counts") {
    const auto decoded = decode_all("valence", "0C1#0D7480A705B60E04");
    CHECK(decoded.records.at(0)["voltage_counts"] == "13");
    CHECK(decoded.records.at(0).find("voltage_V") == nullptr);
    CHECK(decoded.hints.at(0).find("voltage-scale") != std::string::npos);
}

TEST_CASE("valence: the charge stage shows only in charge mode") {
    CHECK(decode("valence", "0C6#350A000000080000") ==
          "valence:2 status soc_pct=53 mode=drive modules_online=8 modules_balancing=0 alarms=");
    CHECK(decode("valence", "0D2#6415000000370200") ==
          "valence:4 status soc_pct=100 mode=charge charge_stage=equalizing "
          "inter_balancing=true modules_online=55 modules_balancing=2 alarms=");
}

TEST_CASE("valence: every status flag") {
    const auto byte = [](unsigned index) {
        return each_bit("valence", "0C0#3500000000080000", index, "alarms");
    };
    CHECK(byte(1) == "- - - - - low_temperature_warning low_temperature_alarm low_temperature_shutdown");
    CHECK(byte(2) == "module_lost over_temperature_warning over_temperature_alarm low_capacity "
                     "critically_discharged_alarm over_voltage_alarm - over_temperature_shutdown");
    CHECK(byte(3) ==
          "- too_many_modules temperature_sensor_failure voltage_sensor_failure current_sensor_failure "
          "soc_mismatch critically_discharged_warning over_voltage_warning");
    CHECK(byte(4) ==
          "over_current_warning over_current_alarm over_current_shutdown board_over_temperature_warning "
          "board_over_temperature_alarm board_over_temperature_shutdown - -");
    CHECK(byte(7) == "- - over_voltage_shutdown critically_discharged_shutdown vmu_timeout "
                     "discharge_precharge_failure sanity_error -");
}

TEST_CASE("valence: charge, trace, revision, insulation and the mode request") {
    CHECK(
        decode("valence", "0CE#1E90010402") ==
        "valence:3 charge current_setpoint_A=30 voltage_setpoint_V=400 end_of_charge=true balance_requests=2");
    CHECK(decode("valence", "0D6#433F0045160D0A0D") ==
          "valence:4 trace temperature_max_C=27 temperature_min_C=23 "
          "board_temperature_C=29 cell_max_V=3.350 cell_min_V=3.338");
    CHECK(decode("valence", "181#4310260322414243") ==
          "valence:2 revision firmware=4.3 customer_revision=1.0 bootloader=2.6 voltage_class=SHV hardware=2.2 "
          "customer_code=ABC");
    CHECK(decode("valence", "670#FFFFFC18") ==
          "valence:4 insulation_resistance insulation_resistance_kohm=-1000");
    CHECK(decode("valence", "66D#0001000201000200") ==
          "valence:2 insulation_voltages chassis_to_negative_first_V=1 positive_to_chassis_first_V=2 "
          "chassis_to_negative_next_V=256 positive_to_chassis_next_V=512");
    CHECK(decode("valence", "446#00220000") == "valence:4 >mode_request mode=drive measure_insulation=true");
}

TEST_CASE("valence: twelve cells, up to module 55 of BMS 4") {
    CHECK(decode("valence", "350#01000D0A0D160D10") ==
          "valence:1.1 cells cell_1_V=3.338 cell_2_V=3.350 cell_3_V=3.344");
    CHECK(decode("valence", "353#02000D0C") == "valence:2.2 cells cell_4_V=3.340");
    CHECK(decode("valence", "3BC#04010D0A0D16") == "valence:4.55 cells cell_7_V=3.338 cell_8_V=3.350");
    CHECK(decode("valence", "3BD#04010D0A0D160000") ==
          "valence:4.55 cells cell_10_V=3.338 cell_11_V=3.350 cell_12_V=0.000");
    CHECK(decode("valence", "350#05000D0A0D160D10 350#01000D0A0D 3BE#01000D0C").empty());
}

TEST_CASE("valence: module currents in both formats give a record for each module") {
    CHECK(decode("valence", "46B#0100FC250001") ==
          "valence:1.4 current current_A=-9.87\nvalence:1.5 current current_A=0.01");
    CHECK(decode("valence", "46A#010183DB7FFFC3E8") ==
          "valence:1.1 current current_A=-9.87\nvalence:1.2 current current_A=1638.3\nvalence:1.3 current "
          "current_A=-100.0");
}

TEST_CASE("valence: module 55 lies one identifier past the document's ranges, and is the last") {
    CHECK(decode("valence", "47C#0100006400000000") == "valence:1.55 current current_A=1.00");
    CHECK(decode("valence", "77C#0100FF38") == "valence:1.55 temperature temperature_C=-2.00");
    CHECK(decode("valence", "68C#01000725") == "valence:1.55 board_temperature board_temperature_C=18.29");
    CHECK(decode_all("valence", "071#0101020304050607").records.size() == 6);
}

TEST_CASE("valence: a module's state of charge is its byte times 100 / 255") {
    CHECK(decode("valence", "06B#01FF8800") ==
          "valence:1.8 soc soc_pct=100.0\nvalence:1.9 soc soc_pct=53.3\nvalence:1.10 soc soc_pct=0.0");
}

TEST_CASE("valence: only cells that a module has can be balancing") {
    CHECK(decode("valence", "26A#013F") == "valence:1.1 balancing balancing_cells=");
    CHECK(value("valence", "351#01000D0C 26A#0106", "balancing_cells") == "1,4");
    CHECK(value("valence", "351#01000D0C0D0C0D0C 26A#011F", "balancing_cells") == "6");
    CHECK(value("valence", "351#01010D0C0D0C0D0C 274#0106", "balancing_cells") == "9,12");
    CHECK(value("valence", "351#01000D0C 274#0100", "balancing_cells").empty());
}

TEST_CASE("valence: module bitmaps") {
    CHECK(decode("valence", "56A#01010000000000C0") ==
          "valence:1 presence present_modules=1,55\nvalence:1.1 presence present=true\nvalence:1.55 presence "
          "present=true");
    CHECK(decode("valence", "56A#0103 56A#0101").ends_with("valence:1.2 presence present=false"));
    CHECK(decode("valence", "16A#020001") == "valence:2 inter_balancing inter_balancing_modules=9\nvalence:2.9 "
                                             "inter_balancing inter_balancing=true");
    CHECK(decode("valence", "56A#0103 16C#0102")
              .ends_with("valence:1.1 sanity alarms=\nvalence:1.2 sanity alarms=sanity_error"));
}

TEST_CASE("valence: the document's worked identity") {
    CHECK(decode("valence", "184#0101313030343839 184#0102354130363132 184#0103032404D20000") ==
          "valence:1.1 identity serial=12-36-1234 firmware=1004895A0612");
    CHECK(decode("valence", "187#FF01414243444546 187#FF02303132333435 187#FF03585031323300") ==
          "valence:4 identity serial=ABCDEF012345X part_number=P123");
}

TEST_CASE("valence: identity bytes that depart from the document are shown as they are") {
    CHECK(value("valence", "184#0101313030343839 184#0102354130363132 184#0103033C04D20000", "serial") ==
          "033C04D2");
    CHECK(value("valence", "184#FF01FFFFFFFFFFFF 184#FF02FFFFFFFFFFFF 184#FF03FFFFFFFFFFFF", "part_number") ==
          "FFFFFFFF");
}

TEST_CASE("valence: an identity is never pieced together from two modules") {
    const auto decoded =
        decode_all("valence", "184#0101313030343839 184#0202354130363132 184#0203032404D20000");
    CHECK(decoded.records.empty());
    CHECK(decoded.undecoded == 2);
}
