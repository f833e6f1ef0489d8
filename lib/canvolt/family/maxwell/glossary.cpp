#include "canvolt/family/maxwell/glossary.hpp"

namespace canvolt::maxwell {
namespace {

void explain_alarms(Glossary& terms) {
    // Section 5.1 describes the flags, and the appendix in 8.1 has their limits.
    constexpr auto status_1 = "5.1.1 and 8.1";
    constexpr auto status_2 = "5.1.2 and 8.1";
    constexpr auto after_start = "The flag is off for the first 5 s after a start.";
    constexpr auto stop_using = "Do not use the module if the alarm lasts or keeps coming back.";
    constexpr auto clear = "Clear the flag with the restart command, as canvolt reset --clear-latches does.";

    terms.warning("low_temperature", status_1, "The module is cold, and is nearing its minimum temperature.")
        .below("temperature_C", "-30")
        .with_condition(after_start);
    terms.error("under_temperature", status_2, "The module is colder than its minimum temperature.")
        .below("temperature_C", "-40")
        .with_condition(after_start)
        .with_remedy("Let the module warm up before you use it.")
        .summarised_by("service_request");
    terms.warning("high_temperature", status_1, "The module is hot, and is nearing its maximum temperature.")
        .above("temperature_C", "55")
        .with_condition(after_start);
    terms
        .error("over_temperature", status_2,
               "The module is hotter than its maximum temperature. This can damage the cells and shorten their "
               "life.")
        .above("temperature_C", "65")
        .with_condition(after_start)
        .with_remedy(stop_using)
        .summarised_by("service_request");
    terms.warning("low_voltage", status_1, "The module's voltage is low. Any discharged module shows this.")
        .below("voltage_V", "30.0");
    terms
        .warning("high_voltage", status_1,
                 "The module's voltage is nearing its maximum, where cells can get too much voltage.")
        .above("voltage_V", "126.6");
    terms
        .error("over_voltage", status_2,
               "The module's voltage is above its maximum. This can damage the cells and shorten their life.")
        .above("voltage_V", "134.0")
        .with_remedy(stop_using)
        .summarised_by("service_request");
    terms.warning("half_low_voltage", status_2, "The voltage of the first 24 cells is low.")
        .below("tap_3_V", "5.0");
    terms.warning("half_high_voltage", status_2, "The voltage of the first 24 cells is nearing its maximum.")
        .above("tap_3_V", "63.3");
    terms
        .error("half_over_voltage", status_2,
               "The voltage of the first 24 cells is above its maximum. This can damage the cells and shorten "
               "their life.")
        .above("tap_3_V", "67.0")
        .with_remedy(stop_using)
        .summarised_by("service_request");
    terms
        .error("peak_delta", "5.1.2, 6.11 and 8.1",
               "The module is out of balance. Its six sections of eight cells differ too much in voltage.")
        .above("peak_delta_V", "3.0")
        .moved_by_setting("peak-delta-limit")
        .with_remedy("Condition the module, to balance its cells. If the alarm keeps coming back, balance it "
                     "more often or stop using it.");
    terms.error("service_request", "5.1.2",
                "The module asks for service. It does so along with over_voltage, half_over_voltage, "
                "over_temperature and under_temperature.");

    terms
        .latch("peak_delta_latched", "peak_delta", status_1,
               "peak_delta has been set since this flag was last cleared.")
        .with_remedy(clear);
    terms
        .latch("over_temperature_latched", "over_temperature", status_1,
               "over_temperature has been set since this flag was last cleared.")
        .with_remedy(clear)
        .summarised_by("service_request_latched");
    terms
        .latch("over_voltage_latched", "over_voltage", status_1,
               "over_voltage has been set since this flag was last cleared.")
        .with_remedy(clear)
        .summarised_by("service_request_latched");
    terms
        .latch("service_request_latched", "service_request", "5.1.1",
               "service_request has been set since this flag was last cleared.")
        .with_remedy(clear);
}

void explain_keys(Glossary& terms) {
    terms.key("voltage_V", "5.1.4", "The voltage across all 48 cells, from 0 to 140 V.");
    terms.key("tap_N_V", "5.1.5 and 5.2",
              "The voltage from the negative terminal to tap N, from 1 to 5. There is a tap after every eighth "
              "cell, so tap_3_V covers half of the module.");
    terms.key("temperature_C", "5.1.4",
              "The temperature inside the module. -40 also stands for anything colder. It is null above 166 "
              "and when no sensor is connected.");
    terms.key("alarms", "5.1.1 and 5.1.2", "The alarms that are set.");
    terms.key("peak_delta_V", "5.3.1",
              "The voltage of the highest section less that of the lowest. A section is the eight cells "
              "between two neighbouring taps.");
    terms.key("delta_mean_V", "5.3.2",
              "The mean voltage of four sections, without the highest and the lowest.");
    terms.key("delta_max_V", "5.3.3", "The voltage of the highest section of eight cells.");
    terms.key("delta_min_V", "5.3.4", "The voltage of the lowest section of eight cells.");
    terms.add_derived_tap_keys();

    terms.key("firmware", "6.2", "The version of the firmware, such as 1.34.");
    terms.key("hardware", "6.2", "The version of the monitor board, as three characters.");
    terms.key("serial", "6.3 and 8.4",
              "The serial number of the monitor board, as 12 hex digits in the order in which they are sent.");
    terms.key("board_product", "8.4", "The product type in the board's serial number. 1 is the CAN monitor.");
    terms.key("board_date", "8.4",
              "The date in the board's serial number, as the year and the day of the year.");
    terms.key("board_location", "8.4", "The place in the board's serial number. D is San Diego.");
    terms.key("board_number", "8.4", "The board's number among those of its day.");
    terms.key("label", "6.4 and 8.5",
              "The 17 characters of the serial number on the module's label. It is null on a spare board that "
              "has not been given one.");
    terms.key("part", "6.4", "Up to six characters of the label's serial number.");
    terms.key("rated_voltage_V", "8.5", "The module's rated voltage, from its label.");
    terms.key("cell_capacitance_F", "8.5", "The rated capacitance of one cell, from the label.");
    terms.key("label_product", "8.5",
              "The product type on the label. P is a power module with active balancing.");
    terms.key("label_date", "8.5", "The date on the label, as the year and the day of the year.");
    terms.key("label_location", "8.5", "The place on the label. D is San Diego.");
    terms.key("label_number", "8.5", "The running number at the end of the label.");
    terms.key("state", "4.2 and 7.11",
              "Whether the module runs normally, has no module ID yet, or is in its bootloader.");

    terms.key("interval_ms", "6.9",
              "The time for one round of the cyclic messages, in steps of 50 ms. 0 turns them off, and is the "
              "factory's setting.");
    terms.key("interval_period", "6.10",
              "A second figure for the interval. The document gives no unit for it.");
    terms.key("messages", "6.9", "The cyclic messages that are turned on, out of status, taps and deltas.");
    terms.key("master_node", "4.1 and 6.5",
              "The node in the identifiers of the host's frames. The factory's is 9.");
    terms.key("ucm_node", "4.1 and 6.6",
              "The node in the identifiers of the module's frames. The factory's is 10.");
    terms.key("extended", "6.5", "Whether the module is to use 29-bit identifiers.");
    terms.key("new_module", "6.7", "The module ID to take, from 0 to 15.");
    terms.key("bitrate_bps", "6.8", "The bit rate to take: 125, 250 or 500 kbit/s. The factory's is 250.");
    terms.key("peak_delta_limit_V", "6.11", "The threshold of the alarm peak_delta, from 0 to 10 V.");
    terms.key("channel", "6.12", "The tap to calibrate. tap_6 is the whole module.");
    terms.key("reference_V", "6.12", "The voltage that is applied to the tap during calibration.");
    terms.key("key", "6.12", "Three bytes that permit calibration. The vendor does not publish them.");
    terms.key("kind", "6.14",
              "What a restart does. warm restarts the application, cold goes through the bootloader, and "
              "clear_latches clears the latched alarms.");
    terms.key(
        "rescue", "6",
        "The command came on the identifier 7FC or 1FFFFFFC, which every module hears whatever its nodes are.");
    terms.key("command", "6.13", "The command that failed.");
    terms.key("error", "6.13",
              "Why a command failed. invalid_format is a wrong length or layout, not_implemented an unknown "
              "command, and invalid_parameter a value that is not allowed. program_validation_failed and "
              "eeprom_validation_failed are failed checks of the two memories. command_failed gives no cause.");
    terms.key("code", "", "Byte 0 of a command that the document does not list.");
    terms.key("address", "7.3 to 7.8", "A place in the flash memory or the EEPROM.");
    terms.key("data", "7.4 and 7.6 to 7.8", "The bytes that were read or are to be written, in hex.");
    terms.key("crc", "7.9 and 7.10",
              "The checksum of the flash memory. The document does not give the algorithm.");
    terms.key("configuration_checksum", "7.11", "The checksum of the settings in use.");
}

void explain_messages(Glossary& terms) {
    terms.message("status", "5.1",
                  "Cyclic message 1, with the voltage, the middle tap, the temperature and the alarms.");
    terms.message("taps", "5.2", "Cyclic message 2, with the other four taps.");
    terms.message("deltas", "5.3", "Cyclic message 3, which compares the six sections between the taps.");
    terms.message("get_version", "6.2", "Asks for the versions of the hardware and the firmware.");
    terms.message(
        "get_serial", "6.3",
        "Asks for the board's serial number. It is the only command that a module with ID 0 answers.");
    terms.message("get_label_1", "6.4", "Asks for characters 1 to 6 of the serial number on the label.");
    terms.message("get_label_2", "6.4", "Asks for characters 7 to 12 of the serial number on the label.");
    terms.message("get_label_3", "6.4", "Asks for characters 13 to 17 of the serial number on the label.");
    terms.message("set_master_node", "6.5",
                  "Sets the node that the module listens to. It takes effect at the next restart.");
    terms.message("set_ucm_node", "6.6",
                  "Sets the node that the module sends with. It takes effect at the next restart.");
    terms.message("set_module_id", "6.7",
                  "Gives the module with this board serial a new ID at once. The reply comes from the new ID.");
    terms.message("set_bitrate", "6.8", "Sets the bit rate. It takes effect at the next restart.");
    terms.message("set_interval", "6.9",
                  "Sets which cyclic messages are sent, and how often. It takes effect at once.");
    terms.message("get_interval", "6.10", "Asks which cyclic messages are sent, and how often.");
    terms.message("set_peak_delta_limit", "6.11",
                  "Sets the threshold of the alarm peak_delta. No command reads it back.");
    terms.message("calibrate", "6.12",
                  "Calibrates one tap. The vendor means it for the factory, not for customers.");
    terms.message("restart", "6.14", "Restarts the module, or clears its latched alarms.");
    terms.message("load_defaults", "6.1",
                  "Restores the factory's identifiers, bit rate and interval. The module takes it only in the "
                  "first 2 s after a restart.");
    terms.message("error", "6.13", "Comes in place of the reply when a command fails.");
    terms.message("unknown_command", "", "A command with a code that the document does not list.");
    terms.message("enter_bootloader", "7.1",
                  "Switches the module with this board serial to its bootloader. The module takes it only "
                  "shortly after a restart.");
    terms.message("enter_application", "7.2", "Leaves the bootloader and starts the firmware.");
    terms.message("erase_page", "7.3",
                  "Erases flash memory. The vendor warns that a mistake can break the monitor for good.");
    terms.message("fill_word", "7.4",
                  "Puts two bytes into the buffer for program_page. The vendor warns that a mistake can break "
                  "the monitor for good.");
    terms.message(
        "program_page", "7.5",
        "Writes the buffer to flash memory. The vendor warns that a mistake can break the monitor for good.");
    terms.message("read_flash", "7.6", "Reads six bytes of flash memory.");
    terms.message("read_eeprom", "7.7", "Reads one byte of the EEPROM.");
    terms.message(
        "write_eeprom", "7.8",
        "Writes one byte of the EEPROM. The vendor warns that a mistake can break the monitor for good.");
    terms.message("calculate_crc", "7.9", "Asks for the checksum of the flash memory.");
    terms.message("program_crc", "7.10",
                  "Stores the checksum of the flash memory. The vendor warns that a mistake can break the "
                  "monitor for good.");
    terms.message("bootloader_heartbeat", "7.11", "Comes once a second while the module is in its bootloader.");
}

} // namespace

const Glossary& glossary() {
    static const auto all = [] {
        Glossary terms{
            "Maxwell Technologies CAN Communication Specification for the BMOD0063 P125, firmware 1.34"};
        explain_alarms(terms);
        explain_keys(terms);
        explain_messages(terms);
        return terms;
    }();
    return all;
}

} // namespace canvolt::maxwell
