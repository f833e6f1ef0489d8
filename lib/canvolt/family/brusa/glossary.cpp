#include "canvolt/family/brusa/glossary.hpp"

namespace canvolt::brusa {
namespace {

void explain_alarms(Glossary& terms) {
    constexpr auto cycle_power = "Only switching the charger off and on clears this error.";
    constexpr auto protective =
        "The limit is one of the protective features in the vendor's ChargeStar software.";
    const auto error = [&terms](std::string_view name, std::string_view signal,
                                std::string_view meaning) -> Term& {
        return terms.error(name, signal, meaning).summarised_by("error");
    };
    const auto warning = [&terms](std::string_view name, std::string_view signal,
                                  std::string_view meaning) -> Term& {
        return terms.warning(name, signal, meaning).summarised_by("warning");
    };

    terms
        .error("error", "NLG5_S_ERR",
               "The charger has an error, and gives no power. The message errors names the cause.")
        .with_remedy("The controller clears stored errors by setting clear_errors and then resetting it.");
    terms.warning(
        "warning", "NLG5_S_WAR",
        "The charger has a warning, such as a limit on its power. The message errors names the cause.");

    error("output_over_voltage", "NLG5_E_OOV", "The voltage at the output is too high.")
        .with_remedy(cycle_power);
    error("mains_over_voltage_1", "NLG5_E_MOV_I", "The mains voltage is too high, by the first of two checks.");
    error("mains_over_voltage_2", "NLG5_E_MOV_II",
          "The mains voltage is too high, by the second of two checks.");
    error("short_circuit", "NLG5_E_SC", "The power stage has a short circuit.").with_remedy(cycle_power);
    error("implausible_output_voltage", "NLG5_E_P_OM",
          "The measurement of the output voltage is not plausible.");
    error("implausible_mains_voltage", "NLG5_E_P_MV", "The measurement of the mains voltage is not plausible.");
    error("output_fuse", "NLG5_E_OF", "The output fuse has failed.");
    error("mains_fuse", "NLG5_E_MF", "The mains fuse has failed.");
    error("battery_polarity", "NLG5_E_B_P", "The battery is connected the wrong way round.")
        .with_remedy(cycle_power);
    error("capacitor_sensor", "NLG5_E_T_C", "The temperature sensor of the primary capacitors has failed.");
    error("power_stage_sensor", "NLG5_E_T_POW", "The temperature sensor of the power stage has failed.");
    error("diode_sensor", "NLG5_E_T_DIO", "The temperature sensor of the diodes has failed.");
    error("transformer_sensor", "NLG5_E_T_TR", "The temperature sensor of the transformer has failed.");
    error("external_1_sensor", "NLG5_E_T_EXT1", "External temperature sensor 1 is enabled and has failed.");
    error("external_2_sensor", "NLG5_E_T_EXT2", "External temperature sensor 2 is enabled and has failed.");
    error("external_3_sensor", "NLG5_E_T_EXT3", "External temperature sensor 3 is enabled and has failed.");
    error("flash_checksum", "NLG5_E_F_CRC", "The flash memory has a wrong checksum.");
    error("nvsram_checksum", "NLG5_E_NV_CRC",
          "The memory for the calibration, the identifiers and the charging profile has a wrong checksum.");
    error("system_eeprom_checksum", "NLG5_E_ES_CRC", "The system EEPROM has a wrong checksum.");
    error("power_eeprom_checksum", "NLG5_E_EP_CRC", "The power EEPROM has a wrong checksum.");
    error("watchdog", "NLG5_E_WDT", "The charger's watchdog has triggered.");
    error("initialisation", "NLG5_E_INIT", "The charger could not initialise itself.");
    error("can_timeout", "NLG5_E_C_TO", "The control message has stopped coming.")
        .with_condition("None came for more than 300 ms.");
    error("can_off", "NLG5_E_C_OFF", "The charger has left the bus.")
        .with_condition("Its CAN controller's count for sending is above 255.");
    error("can_transmit_overflow", "NLG5_E_C_TX", "The charger has trouble sending frames.")
        .with_condition("Its CAN controller's count for sending is above 127.");
    error("can_receive_overflow", "NLG5_E_C_RX", "The charger has trouble receiving frames.")
        .with_condition("Its CAN controller's count for receiving is above 127.");
    error("battery_temperature_stop", "NLG5_E_SDT_BT",
          "The charger made an emergency stop because the battery's temperature passed its limit.")
        .with_condition(protective)
        .with_remedy(cycle_power);
    error("battery_voltage_stop", "NLG5_E_SDT_BV",
          "The charger made an emergency stop because the battery's voltage passed its limit.")
        .with_condition(protective)
        .with_remedy(cycle_power);
    error("amp_hours_stop", "NLG5_E_SDT_AH",
          "The charger made an emergency stop because the charge that it gave passed its limit.")
        .with_condition(protective)
        .with_remedy(cycle_power);
    error("charging_time_stop", "NLG5_E_SDT_CT",
          "The charger made an emergency stop because the charging time passed its limit.")
        .with_condition(protective)
        .with_remedy(cycle_power);

    warning("limited_by_low_mains", "NLG5_W_PL_MV",
            "The charger gives less power because the mains voltage is low.");
    warning("limited_by_low_battery", "NLG5_W_PL_BV",
            "The charger gives less power because the battery's voltage is low.");
    warning("limited_by_temperature", "NLG5_W_PL_IT",
            "The charger gives less power because it is too hot inside.");
    warning("command_out_of_range", "NLG5_W_C_VOR",
            "A value in the control message is out of range. The charger uses the nearest value that it can.");
    warning("no_control_message", "NLG5_W_CM_NA", "The control message is not active.");
    warning("led_driver", "NLG5_W_OD", "The charger can no longer drive its LEDs. It can still charge.");
    warning("safe_charging_mode", "NLG5_W_SC_M",
            "The charger is very cold, and limits its primary current to 3.95 A.")
        .with_condition("One of its four internal sensors reads -18 degrees Celsius or less.");
}

void explain_keys(Glossary& terms) {
    terms.key("voltage_V", "NLG5_OV_ACT", "The voltage at the charger's output.");
    terms.key("current_A", "NLG5_OC_ACT", "The current from the charger into the battery.");
    terms.key("mains_voltage_V", "NLG5_MV_ACT", "The mains voltage.");
    terms.key("mains_current_A", "NLG5_MC_ACT", "The current that the charger draws from the mains.");
    terms.key("hardware_enabled", "NLG5_S_HE", "Whether the charger is enabled by its Power On pin.");
    terms.key("state", "NLG5_ST",
              "What is active or was detected. fan is the cooling fan. european_mains is 230 V, "
              "us_mains_level_1 is 120 V and us_mains_level_2 is 240 V. control_pilot is the signal of a "
              "charging station. bypass_detection_1 and bypass_detection_2 together tell of a DC or AC bypass. "
              "auxiliary_charging is the charging of the 12 V battery.");
    terms.key(
        "limited_by", "NLG5_ST",
        "What limits the charger's power. output_voltage, output_current and mains_current are the limits that "
        "were set. power_indicator and control_pilot are those two inputs. The names with maximum are the "
        "charger's own ratings, and those with temperature name the part that is too hot.");
    terms.key("alarms", "NLG5_ST and NLG5_ERR", "The alarms that are set.");
    terms.key("control_pilot_limit_A", "NLG5_S_MC_M_CP",
              "The mains current that the charging station allows by its control pilot signal.");
    terms.key("power_indicator_limit_A", "NLG5_S_MC_M_PI",
              "The mains current that the analog input Power Indicator allows.");
    terms.key("auxiliary_voltage_V", "NLG5_ABV", "The voltage of the auxiliary battery.");
    terms.key("external_charge_Ah", "NLG5_AHC_EXT", "The reading of the external charge counter.");
    terms.key("booster_current_A", "NLG5_OC_BO", "The output current of a booster.");
    terms.key("power_stage_temperature_C", "NLG5_P_TMP", "The temperature of the power stage.");
    terms.key("external_N_temperature_C", "NLG5_TEMP",
              "The temperature at external sensor N, from 1 to 3. It is null when there is no sensor, which "
              "the charger shows as -273.0.");
    terms.key("enable", "NLG5_C_C_EN", "Whether the charger is to charge.");
    terms.key("clear_errors", "NLG5_C_C_EL", "Setting this and then resetting it clears the stored errors.");
    terms.key("ventilation_request", "NLG5_C_CP_V", "Asks the charging station to turn on its ventilation.");
    terms.key("mains_request", "NLG5_C_MR", "Asks the charging station to turn on the mains.");
    terms.key("mains_current_limit_A", "NLG5_MC_MAX",
              "The highest current that the charger may draw from the mains.");
    terms.key("voltage_setpoint_V", "NLG5_OV_COM", "The voltage that the charger is to give.");
    terms.key("current_setpoint_A", "NLG5_OC_COM", "The current that the charger is to give.");
}

void explain_messages(Glossary& terms) {
    terms.message("status", "NLG5_ST",
                  "The charger's state, what limits its power, and whether there is any warning or error.");
    terms.message("actual", "NLG5_ACT_I", "The voltages and currents at the mains and at the output.");
    terms.message("limits", "NLG5_ACT_II", "The limits on the mains current, and three auxiliary values.");
    terms.message("temperatures", "NLG5_TEMP",
                  "The temperatures of the power stage and of three external sensors.");
    terms.message("errors", "NLG5_ERR", "Names each error and warning.");
    terms.message("control", "NLG5_CTL",
                  "From the BMS. It enables the charger, and sets its voltage and current.");
}

} // namespace

const Glossary& glossary() {
    static const auto all = [] {
        Glossary terms{"public drivers for the NLG5, under the signal names that they use; Brusa's own "
                       "document was not available"};
        explain_alarms(terms);
        explain_keys(terms);
        explain_messages(terms);
        return terms;
    }();
    return all;
}

} // namespace canvolt::brusa
