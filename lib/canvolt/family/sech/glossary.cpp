#include "canvolt/family/sech/glossary.hpp"

namespace canvolt::sech {
namespace {

void explain_alarms(Glossary& terms) {
    constexpr auto warnings = "4.2.6 and table 4-8";
    constexpr auto errors = "4.2.6 and table 4-9";
    constexpr auto system_errors = "4.2.2 and table 4-10";
    constexpr auto see_details = "Ask for the message details, which names the cause.";
    constexpr auto stay_within = "The document has only its general rule, in sections 5 and 6: do not run a "
                                 "module above its rated voltage or temperature.";

    terms.warning("warning", "4.3.5 and table 4-5", "At least one warning is set.").with_remedy(see_details);
    terms.error("error", "4.3.5 and table 4-5", "At least one error is set.").with_remedy(see_details);

    terms.warning("voltage_warning", warnings, "The module's voltage is above its warning threshold.")
        .above("voltage_V", "143.0")
        .moved_by_parameter("Limit UModule Warning")
        .with_remedy(stay_within)
        .summarised_by("warning");
    terms.warning("cell_voltage_warning", warnings, "The highest cell voltage is above its warning threshold.")
        .above("cell_max_V", "3.0")
        .moved_by_parameter("Limit UCell Warning")
        .with_remedy(stay_within)
        .summarised_by("warning");
    terms
        .warning("temperature_warning", warnings,
                 "The highest cell temperature is above its warning threshold.")
        .above("temperature_max_C", "60")
        .moved_by_parameter("Limit Temperature Warning")
        .with_remedy(stay_within)
        .summarised_by("warning");
    terms
        .warning("cell_delta_warning", warnings,
                 "The highest and the lowest cell differ by more than the warning threshold.")
        .above("cell_spread_V", "0.300")
        .moved_by_parameter("Limit Delta Warning")
        .summarised_by("warning");
    terms
        .warning("cell_calibration_warning", "table 4-8",
                 "The calibration of the cell voltages is wrong, or the module sends raw values.")
        .summarised_by("warning");

    terms.error("voltage_error", errors, "The module's voltage is above its error threshold.")
        .above("voltage_V", "148.0")
        .moved_by_parameter("Limit UModule Error")
        .with_remedy(stay_within)
        .summarised_by("error");
    terms.error("cell_voltage_error", errors, "The highest cell voltage is above its error threshold.")
        .above("cell_max_V", "3.1")
        .moved_by_parameter("Limit UCell Error")
        .with_remedy(stay_within)
        .summarised_by("error");
    terms.error("temperature_error", errors, "The highest cell temperature is above its error threshold.")
        .above("temperature_max_C", "65")
        .moved_by_parameter("Limit Temperature Error")
        .with_remedy(stay_within)
        .summarised_by("error");
    terms
        .error("cell_delta_error", errors,
               "The highest and the lowest cell differ by more than the error threshold.")
        .above("cell_spread_V", "0.600")
        .moved_by_parameter("Limit Delta Error")
        .summarised_by("error");
    terms
        .error("implausible_voltage", "4.2.2, 4.2.6 and table 4-9",
               "The cells do not add up to the module's voltage. The vendor takes this for a fault of the "
               "measurement, such as one cell that is not measured.")
        .with_condition("The sum of the cells differs from voltage_V by more than 1.8 V. The parameter Limit "
                        "UMeasure Plaus in the vendor's tool changes that.")
        .summarised_by("error");
    terms
        .error("no_serial", "table 4-9",
               "The module has not been given its serial number, or the number of its circuit board.")
        .summarised_by("error");

    terms.error("internal_watchdog", system_errors, "The monitor's internal watchdog has triggered.")
        .summarised_by("error");
    terms.error("external_watchdog", system_errors, "The monitor's external watchdog has triggered.")
        .summarised_by("error");
    terms.error("parameter_initialisation", system_errors, "The monitor could not initialise its parameters.")
        .summarised_by("error");
    terms
        .error("eeprom_copy", system_errors,
               "The monitor could not copy the data from its EEPROM when it started.")
        .summarised_by("error");
    terms.error("eeprom_checksum", system_errors, "The data in the monitor's EEPROM has a wrong checksum.")
        .summarised_by("error");
    terms.error("eeprom_access", system_errors, "The monitor could not access its EEPROM.")
        .summarised_by("error");
    terms.alarm("byte_N_bit_M", "table 4-7",
                "A bit of details is set that the document does not list. Bytes 2 and 3 hold warnings, 4 and 5 "
                "errors, and 6 and 7 system errors.");
}

void explain_keys(Glossary& terms) {
    terms.key("voltage_V", "table 4-4", "The voltage of the whole module.");
    terms.key("temperature_max_C", "4.2.1 and table 4-4",
              "The highest of the four cell temperatures that are measured.");
    terms.key("temperature_min_C", "4.2.1 and table 4-4",
              "The lowest of the four cell temperatures that are measured.");
    terms.key("cells_measured", "4.2.6 and table 4-5",
              "Whether the module measures its cells. By default it does so above 30 V. While this is false, "
              "the cell values are null.");
    terms.key("balancing", "4.2.3, 4.2.7 and table 4-5",
              "Whether the module is discharging any cell to balance it. By default it does so for a cell "
              "above 3 V. From 100 V on, it also does so for a cell that is 150 mV above the mean.");
    terms.key("error_code", "table 4-4",
              "The code of the last error that occurred. The document does not list the codes.");
    terms.key("live_count", "table 4-4",
              "Goes up by one with each status, and wraps after 255. While it moves, the values are current.");
    terms.key("alarms", "tables 4-5 and 4-8 to 4-10", "The alarms that are set.");
    terms.key("cell_max_V", "table 4-6", "The highest cell voltage.");
    terms.key("cell_min_V", "table 4-6", "The lowest cell voltage.");
    terms.key("cell_mean_V", "table 4-6", "The mean of the cell voltages.");
    terms.key("highest_cell", "table 4-6", "The number of the cell with the highest voltage.");
    terms.key("lowest_cell", "table 4-6", "The number of the cell with the lowest voltage.");
    terms.key("cell_N_V", "table 4-11", "The voltage of cell N, from 1 to 48.");
    terms.add_derived_cell_keys();

    terms.key("serial", "table 4-15", "The module's serial number, in decimal.");
    terms.key("module_id", "4.2.8 and table 4-15",
              "The module's address as one number: 16 times the string, plus its number in the string. A new "
              "module has 0.");
    terms.key("firmware", "table 4-16", "The version of the firmware.");
    terms.key("build", "table 4-16", "The build number of the firmware.");
    terms.key("variant", "table 4-16", "Whether the firmware is a release or a debug build.");
    terms.key("module_type", "table 4-16",
              "A number for the type of module. The document does not list the types.");
    terms.key("string", "4.3.2", "The string, from 1 to 15, of a request to all of its modules.");
    terms.key("messages", "table 4-3", "The messages to send, out of status, cell_summary, details and cells.");
    terms.key("cycle_ms", "table 4-3",
              "The time between automatic sendings, from 50 ms to 10 s. 0 turns them off.");
    terms.key("into", "table 4-17",
              "With bootloader, the module starts its bootloader. A broadcast always gives a normal restart.");
    terms.key("command", "table 4-12", "The command that failed.");
    terms.key("error", "table 4-13",
              "Why a command failed. wrong_size, value_too_high and value_too_low are about the value that was "
              "sent. read_only, permission_denied and not_writable_now refuse a write. invalid_data can be a "
              "wrong service type, and unknown_command is a code that does not exist.");
    terms.key("code", "table 4-12", "The code of a command that the document does not list.");
    terms.key("data", "table 4-12", "The six data bytes of a command that the document does not list, in hex.");
}

void explain_messages(Glossary& terms) {
    terms.message("status", "table 4-4",
                  "Data 1, with the voltage, the temperatures, and whether there is any warning or error.");
    terms.message("cell_summary", "table 4-6",
                  "Data 2, with the highest, the lowest and the mean cell voltage.");
    terms.message("details", "table 4-7", "Data 3, which names each warning and error.");
    terms.message("cells", "table 4-11", "Data 4: the 48 cell voltages, in 16 frames of three.");
    terms.message("get_data", "4.3.4", "Asks for data messages, once.");
    terms.message("set_automatic_sending", "4.3.4",
                  "Sets which data messages the module sends without being asked, and how often.");
    terms.message(
        "get_id", "table 4-15",
        "Asks for the module's ID and serial number. It is the only command that a module with ID 0 answers.");
    terms.message("get_version", "table 4-16", "Asks for the version of the firmware.");
    terms.message("restart", "table 4-17", "Restarts the module, for example after a new ID or bit rate.");
    terms.message("error", "4.3.6", "Comes in place of the reply when a command fails.");
    terms.message("unknown_command", "",
                  "A command with a code that the document does not list, such as those of the vendor's tool.");
}

} // namespace

const Glossary& glossary() {
    static const auto all = [] {
        Glossary terms{"SECH 144 V module, user manual, version 2"};
        explain_alarms(terms);
        explain_keys(terms);
        explain_messages(terms);
        return terms;
    }();
    return all;
}

} // namespace canvolt::sech
