#include "canvolt/family/ioxus/glossary.hpp"

namespace canvolt::ioxus {
namespace {

constexpr auto data_messages = "Module Data Messages";
constexpr auto configuration_messages = "Configuration Command Messages";
constexpr auto voltage_scaling = "Voltage Data Scaling";

void explain_alarms(Glossary& terms) {
    constexpr auto stay_within = "The document has only its general safety rule: do not run a module above its "
                                 "rated voltage or temperature.";
    constexpr auto section = "Module Data Messages, and Safety";

    terms
        .alarm("over_temperature", section,
               "The module reports too high a temperature. The document only names the flag, as OT Alarm.")
        .with_remedy(stay_within);
    terms
        .alarm("over_voltage", section,
               "The module reports too high a voltage. The document only names the flag, as OV Alarm.")
        .with_remedy(stay_within);
}

void explain_keys(Glossary& terms) {
    terms.key("voltage_V", voltage_scaling,
              "The voltage of the whole module, which is tap 6. It is accurate to 2 % plus 10 counts, and less "
              "so above 102 V. While the scale is not known, the key is voltage_counts.");
    terms.key("tap_N_V", voltage_scaling,
              "The voltage at tap N, from 1 to 5. While the scale is not known, the key is tap_N_counts.");
    terms.key("temperature_C", "Temperature Data Scaling",
              "The module's temperature. -11 also stands for anything colder, and 110 for anything hotter.");
    terms.key("delta_max_V", data_messages,
              "The highest delta voltage, which canvolt takes to be the highest voltage between two "
              "neighbouring taps.");
    terms.key("delta_max_tap", data_messages, "The tap, from 1 to 6, that has the highest delta voltage.");
    terms.key("alarms", data_messages, "The alarms that are set.");
    terms.add_derived_tap_keys();

    terms.key("serial", data_messages,
              "The board's serial number. It is one byte, so two modules can have the same.");
    terms.key("firmware", data_messages, "The version of the firmware.");
    terms.key("module_voltage", voltage_scaling,
              "The rated voltage that the module is set to. It selects the scale of all voltages. The "
              "factory's setting is 128 V.");
    terms.key("unlock_level", "Unlock Level",
              "0 is locked. 1 allows a new module ID or group, and 2 also a new module voltage. The level "
              "returns to 0 after two minutes.");
    terms.key("group", "Host to Module Communications",
              "The group, from 0 to 15, of a command to all of its modules.");
    terms.key("interval_ms", configuration_messages,
              "The time between broadcasts of status, in steps of 100 ms. 0 turns them off, and is the "
              "factory's setting.");
    terms.key("sample_interval_ms", configuration_messages,
              "The time between measurements, in steps of 50 ms. At 0, the factory's setting, the module "
              "measures only when it is asked, which can make the taps less accurate.");
    terms.key("new_module", configuration_messages, "The module ID to take.");
    terms.key("new_group", configuration_messages, "The group to move to.");
    terms.key("bitrate", configuration_messages,
              "The bit rate to take: 125k, 250k or 500k. The factory's is 125k.");
}

void explain_messages(Glossary& terms) {
    terms.message("status", data_messages,
                  "Message 1, with the voltage, the temperature and the alarms. It is the only one that a "
                  "module can broadcast.");
    terms.message("settings", data_messages, "Message 2, with the unlock level and the module voltage.");
    terms.message("identity", data_messages, "Message 3, with the serial number and the firmware version.");
    terms.message("taps", data_messages, "The voltages at the six taps, in two frames.");
    terms.message("get_status", data_messages, "Asks for status.");
    terms.message("get_settings", data_messages, "Asks for settings.");
    terms.message("get_identity", data_messages, "Asks for identity.");
    terms.message("get_taps", data_messages, "Asks for both frames of taps.");
    terms.message("set_interval", configuration_messages,
                  "Sets how often status is broadcast. The module keeps the setting without power.");
    terms.message("set_module_id", configuration_messages,
                  "Gives the module a new ID. It needs unlock level 1. All modules that share the old ID take "
                  "the new one.");
    terms.message("set_group", configuration_messages,
                  "Moves the module to another group. It needs unlock level 1.");
    terms.message("set_sample_interval", configuration_messages, "Sets how often the module measures.");
    terms.message("set_bitrate", configuration_messages,
                  "Sets the bit rate. It takes effect at the next power cycle.");
    terms.message("set_module_voltage", voltage_scaling,
                  "Sets the module's rated voltage. It needs unlock level 2, and a power cycle saves it.");
    terms.message("unlock", "Unlock Level",
                  "Sets the unlock level with a password. Any wrong password locks the module.");
}

} // namespace

const Glossary& glossary() {
    static const auto all = [] {
        Glossary terms{"Ioxus iMOD X-Series CAN extension module, document 1-0005, revision 2.7"};
        explain_alarms(terms);
        explain_keys(terms);
        explain_messages(terms);
        return terms;
    }();
    return all;
}

} // namespace canvolt::ioxus
