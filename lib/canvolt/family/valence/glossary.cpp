#include "canvolt/family/valence/glossary.hpp"

namespace canvolt::valence {
namespace {

// The document's sections have no numbers, so these are the names of its tables.
constexpr auto request_table = "VMU_U-BMS_INFO";
constexpr auto status_table = "U-BMS_VMU_STATUS";
constexpr auto info_table = "U-BMS_VMU_INFO";
constexpr auto charge_table = "U-BMS_VMU_CHARGE";
constexpr auto trace_table = "U-BMS_VMU_TRACE";
constexpr auto revision_table = "Hardware and firmware revision number";
constexpr auto identity_table = "BMS, module TLA and firmware revision";
constexpr auto insulation_table = "Insulation resistance";
constexpr auto cells_table = "Module cell voltages";
constexpr auto presence_table = "Module exists flag";
constexpr auto inter_balance_table = "Module inter balance";
constexpr auto intra_balance_table = "Module intra-balance";
constexpr auto sanity_table = "Module sanity errors";

void explain_alarms(Glossary& terms) {
    terms.warning("low_temperature_warning", status_table,
                  "The battery is too cold. This is the first of three stages.");
    terms.error("low_temperature_alarm", status_table,
                "The battery is too cold. This is the second of three stages.");
    terms.error("low_temperature_shutdown", status_table,
                "The BMS has shut down because the battery is too cold.");
    terms
        .warning("over_temperature_warning", status_table,
                 "A module or its circuit board is too hot. This is the first of three stages.")
        .above("temperature_max_C", "55")
        .above("board_temperature_C", "80");
    terms
        .error("over_temperature_alarm", status_table,
               "A module or its circuit board is too hot. This is the second of three stages.")
        .above("temperature_max_C", "65")
        .above("board_temperature_C", "85");
    terms.error("over_temperature_shutdown", status_table,
                "The BMS has shut down because of heat, without waiting for the controller's permission.");
    terms.warning("board_over_temperature_warning", status_table,
                  "A circuit board is too hot. This is the first of three stages.");
    terms.error("board_over_temperature_alarm", status_table,
                "A circuit board is too hot. This is the second of three stages.");
    terms.error("board_over_temperature_shutdown", status_table,
                "The BMS has shut down because a circuit board is too hot.");
    terms
        .warning("over_voltage_warning", status_table,
                 "The highest cell voltage is too high. This is the first of three stages.")
        .at_or_above("cell_max_V", "3.8");
    terms
        .error("over_voltage_alarm", status_table,
               "The highest cell voltage is too high, and the contactor will open.")
        .at_or_above("cell_max_V", "4.0");
    terms.error("over_voltage_shutdown", status_table, "The BMS has shut down because a voltage is too high.");
    terms
        .warning("critically_discharged_warning", status_table,
                 "The lowest cell voltage is too low. This is the first of three stages.")
        .at_or_below("cell_min_V", "2.5");
    terms
        .error("critically_discharged_alarm", status_table,
               "The lowest cell voltage is too low, and the contactor will open.")
        .at_or_below("cell_min_V", "2.3");
    terms.error("critically_discharged_shutdown", status_table,
                "The BMS has shut down because the battery is discharged too deeply.");
    terms.warning("over_current_warning", status_table,
                  "The current is too high. This is the first of three stages.");
    terms.error("over_current_alarm", status_table,
                "The current is too high. This is the second of three stages.");
    terms.error("over_current_shutdown", status_table,
                "The BMS has shut down because the current is too high.");

    terms.alarm("low_capacity", status_table, "The battery has little charge left.").below("soc_pct", "20");
    terms.alarm("soc_mismatch", status_table, "The modules differ too much in their state of charge.")
        .with_condition("Two modules differ by more than 30 %.");
    terms.alarm("module_lost", status_table, "The BMS cannot reach at least one of its modules.");
    terms.alarm("too_many_modules", status_table, "Too many modules are connected to the BMS.");
    terms
        .alarm("temperature_sensor_failure", status_table,
               "A module's temperature sensor gives a value that cannot be true.")
        .with_condition("A module reports more than 250 or less than -100 degrees Celsius.");
    terms.alarm("voltage_sensor_failure", status_table,
                "A module measures a wrong voltage, because a sensor lead has a bad connection.");
    terms.alarm("current_sensor_failure", status_table, "The modules disagree about the current.")
        .with_condition("The highest or the lowest module current is more than 5 A from their mean.");
    terms
        .alarm("sanity_error", "U-BMS_VMU_STATUS, and Module sanity errors",
               "A module's data has stopped changing, which points to a fault on the RS485 line between the "
               "modules and the BMS. Both the BMS and that module show the alarm.")
        .with_condition("The module's highest cell, lowest cell and current have stayed the same for 60 s.");
    terms.alarm("vmu_timeout", status_table,
                "The BMS has timed out waiting for the vehicle's controller (VMU), which is to send "
                "mode_request every 600 ms.");
    terms.alarm("discharge_precharge_failure", status_table, "The precharge for discharging has failed.");
    terms.alarm("charge_precharge_failure", info_table, "The precharge for charging has failed.");
    terms.alarm("insulation_fault", info_table, "The insulation measurement has ended in the state fault.");
}

void explain_keys(Glossary& terms) {
    terms.key("voltage_V", info_table,
              "The battery's voltage, measured before the contactor. One count is 1 to 4 V, as the BMS was "
              "configured. While that scale is not known, the key is voltage_counts.");
    terms.key("current_A", "U-BMS_VMU_INFO, and Module current",
              "The current of the battery, or of one module. The battery's is positive while it is charged.");
    terms.key("soc_pct", "U-BMS_VMU_STATUS, and Module SOC",
              "The state of charge of the battery, or of one module.");
    terms.key("mode", "VMU_U-BMS_INFO and U-BMS_VMU_STATUS",
              "The mode that the BMS is in, or is asked for: standby, charge or drive. In standby the "
              "contactor is open.");
    terms.key("charge_stage", status_table,
              "The stage of charging: main, equalizing or floating. It is given only in charge mode.");
    terms.key("inter_balancing", "U-BMS_VMU_STATUS, and Module inter balance",
              "For a BMS in charge mode, whether balancing between modules is enabled. For a module, whether "
              "it is being balanced against the others.");
    terms.key("modules_online", status_table, "The number of modules that the BMS is in contact with.");
    terms.key("modules_balancing", status_table,
              "The number of modules that are being balanced against the others.");
    terms.key("alarms", "U-BMS_VMU_STATUS and U-BMS_VMU_INFO", "The alarms that are set.");
    terms.key("discharge_limit_A", info_table,
              "The highest discharge current that the battery allows at its present charge and temperature. It "
              "applies only in drive mode.");
    terms.key("charge_limit_A", info_table,
              "The highest regenerative current that the battery allows at its present charge and temperature. "
              "It applies only in drive mode.");
    terms.key("opening_request", info_table, "Whether the BMS asks for the battery's contactor to be opened.");
    terms.key("discharge_contactor_closed", info_table, "Whether the discharge contactor is closed.");
    terms.key("charge_contactor_closed", info_table, "Whether the charge contactor is closed.");
    terms.key("insulation", info_table,
              "The state of the insulation measurement: correct, in_progress, fault or invalid. A healthy "
              "battery that was never asked to measure reads invalid, so only fault is an alarm.");
    terms.key("measure_insulation", request_table,
              "A change from false to true starts an insulation measurement.");
    terms.key("current_setpoint_A", charge_table,
              "The current that the BMS wants from the charger. It applies only in charge mode.");
    terms.key("voltage_setpoint_V", charge_table,
              "The voltage that the BMS wants from the charger. It applies only in charge mode.");
    terms.key("end_of_charge", charge_table,
              "Whether charging and balancing are both complete. It turns false again when a cell falls below "
              "3.4 V. It applies only in charge mode.");
    terms.key("balance_requests", charge_table,
              "The number of modules that qualify for balancing against the others. In charge mode it should "
              "equal modules_balancing.");
    terms.key("temperature_max_C", trace_table, "The highest temperature in the battery.");
    terms.key("temperature_min_C", trace_table, "The lowest temperature in the battery.");
    terms.key("temperature_C", "Module temperature",
              "The highest reading of one module's temperature sensors.");
    terms.key("board_temperature_C", "U-BMS_VMU_TRACE, and Module PCBA temperature",
              "The temperature of a module's circuit board. For a BMS it is the highest of them.");
    terms.key("cell_max_V", trace_table,
              "The highest cell voltage in the battery. For one module, canvolt works it out from the cells.");
    terms.key("cell_min_V", trace_table,
              "The lowest cell voltage in the battery. For one module, canvolt works it out from the cells.");
    terms.key("cell_N_V", cells_table,
              "The voltage of a module's cell block N. A module has 4, 6, 8 or 12 of them.");
    terms.add_derived_cell_keys();
    terms.key("balancing_cells", intra_balance_table,
              "The numbers of a module's cells that are being balanced. Until the module's cells have been "
              "seen, only the first four can show.");
    terms.key("present", presence_table, "Whether the BMS finds this module.");
    terms.key("present_modules", presence_table, "The numbers of the modules that the BMS finds.");
    terms.key("inter_balancing_modules", inter_balance_table,
              "The numbers of the modules that are being balanced against the others.");
    terms.key("sanity_error_modules", sanity_table,
              "The numbers of the modules that have the alarm sanity_error.");
    terms.key("insulation_resistance_kohm", insulation_table,
              "The insulation resistance that the BMS measured.");
    terms.key("chassis_to_negative_first_V", insulation_table,
              "The first voltage of the insulation measurement from the chassis to the negative terminal.");
    terms.key("positive_to_chassis_first_V", insulation_table,
              "The first voltage of the insulation measurement from the positive terminal to the chassis.");
    terms.key("chassis_to_negative_next_V", insulation_table,
              "The second voltage of the insulation measurement from the chassis to the negative terminal.");
    terms.key("positive_to_chassis_next_V", insulation_table,
              "The second voltage of the insulation measurement from the positive terminal to the chassis.");
    terms.key("firmware", revision_table,
              "For a BMS, the revision of its main code. For a module, the part number, revision and model of "
              "its firmware.");
    terms.key("customer_revision", revision_table, "The revision of the firmware's part for one customer.");
    terms.key("bootloader", revision_table, "The revision of the bootloader.");
    terms.key("voltage_class", revision_table, "The voltage class of the BMS: LV, HV or SHV.");
    terms.key("hardware", revision_table, "The hardware revision that the firmware is made for.");
    terms.key("customer_code", revision_table, "Three letters that name the customer.");
    terms.key("serial", identity_table,
              "The serial number. A module's is the year, the week and a number, as in 12-36-1234. Bytes that "
              "give no date are shown in hex.");
    terms.key("part_number", identity_table, "The part number of the BMS.");
}

void explain_messages(Glossary& terms) {
    terms.message("mode_request", request_table,
                  "From the vehicle's controller, every 600 ms. It selects the mode, and so opens and closes "
                  "the contactors.");
    terms.message("status", status_table, "The state of charge, the mode and most alarms, every 600 ms.");
    terms.message("info", info_table,
                  "The voltage, the current, the current limits and the contactors, every 600 ms.");
    terms.message("charge", charge_table, "What the BMS wants from the charger.");
    terms.message("trace", trace_table, "The extremes of temperature and cell voltage, every 600 ms.");
    terms.message("revision", revision_table, "The versions of the BMS, about every 3 s.");
    terms.message("identity", identity_table,
                  "The serial number of the BMS or of one module, in three frames.");
    terms.message("insulation_resistance", insulation_table,
                  "The result of the insulation measurement, every 3.6 s.");
    terms.message("insulation_voltages", insulation_table,
                  "The four voltages of the insulation measurement, every 3.6 s.");
    terms.message(
        "cells", cells_table,
        "Up to three cell voltages of one module. The BMS sends those of three modules every 600 ms.");
    terms.message("current", "Module current",
                  "The currents of up to three modules in each frame, every 3.6 s.");
    terms.message("temperature", "Module temperature",
                  "The temperatures of up to three modules in each frame, every 3.6 s.");
    terms.message("board_temperature", "Module PCBA temperature",
                  "The board temperatures of up to three modules in each frame, every 3.6 s.");
    terms.message("soc", "Module SOC",
                  "The state of charge of up to seven modules in each frame, every 3.6 s.");
    terms.message("balancing", intra_balance_table,
                  "Which of cells 1 to 8 are being balanced, for up to seven modules in each frame.");
    terms.message("balancing_9_to_12", intra_balance_table,
                  "Which of cells 9 to 12 are being balanced. Only modules with 12 cells have it.");
    terms.message("presence", presence_table, "Which modules the BMS finds, every 3.6 s.");
    terms.message("inter_balancing", inter_balance_table,
                  "Which modules are being balanced against the others, every 3.6 s.");
    terms.message("sanity", sanity_table, "Which modules have the alarm sanity_error, every 3.6 s.");
}

} // namespace

const Glossary& glossary() {
    static const auto all = [] {
        Glossary terms{"Valence U-BMS revision 2, CANbus specification 0.6"};
        explain_alarms(terms);
        explain_keys(terms);
        explain_messages(terms);
        return terms;
    }();
    return all;
}

} // namespace canvolt::valence
