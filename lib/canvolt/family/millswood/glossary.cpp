#include "canvolt/family/millswood/glossary.hpp"

namespace canvolt::millswood {
namespace {

void explain_alarms(Glossary& terms) {
    constexpr auto configured = "The limit is set in the vendor's configuration software, under 250W PMU "
                                "integration. It has 5 degrees of hysteresis.";

    terms.alarm("cell_under_voltage", "5.3", "The voltage of at least one cell is too low.");
    terms.alarm("all_cells_under_voltage", "5.3", "The voltage of every cell is too low.");
    terms.alarm("cell_over_voltage", "5.3", "The voltage of at least one cell is too high.");
    terms.alarm("all_cells_over_voltage", "5.3", "The voltage of every cell is too high.");
    terms.alarm("unbalanced", "5.3", "The cells are not in balance.");
    terms
        .alarm("undercharged", "5.3",
               "The battery is not full. The flag means little while the battery is under load.")
        .with_condition("The mean cell voltage is more than 50 mV below the highest that is permitted.");
    terms.alarm("under_temperature", "5.3", "The battery is too cold.").with_condition(configured);
    terms.alarm("over_temperature", "5.3", "The battery is too hot.").with_condition(configured);
}

void explain_keys(Glossary& terms) {
    terms.key("voltage_V", "5.1", "The battery's voltage, from 0 to 30 V.");
    terms.key("cell_N_V", "5.4 and 5.5",
              "The voltage of cell N, from 0 to 5 V. A battery has four to six cells.");
    terms.add_derived_cell_keys();
    terms.key("temperature_C", "5.2",
              "The battery's temperature. It is null when no sensor is fitted, which the balancer shows by a "
              "value below -20.");
    terms.key("board_temperature_C", "5.2", "The temperature inside the balancer.");
    terms.key("battery_present", "5.3", "Whether a battery is connected.");
    terms.key("balancing_enabled_by", "5.3",
              "What has turned balancing on. request is a command over the bus, and configuration is the "
              "vendor's software. battery_voltage and analog_voltage are those two voltages.");
    terms.key("pmu_connected", "5.3",
              "Whether the balancer is in contact with the vendor's power management unit (PMU) over CAN.");
    terms.key("balancing_cells", "5.3", "The numbers of the cells that are being balanced.");
    terms.key("alarms", "5.3",
              "The alarms that are set. With none, the battery is full, in balance and within its temperature "
              "limits.");
    terms.key("messages", "5.6",
              "The messages to send besides cells, out of voltage, temperatures and status.");
}

void explain_messages(Glossary& terms) {
    terms.message("voltage", "5.1", "Packet 00, with the battery's voltage.");
    terms.message("temperatures", "5.2", "Packet 03, with the temperatures of the battery and the balancer.");
    terms.message("status", "5.3", "Packet 04, with the state of balancing and the alarms.");
    terms.message("cells", "5.4 and 5.5",
                  "Packet 08 has cells 1 to 4. Packet 09 has cells 5 and 6, as far as the battery has them.");
    terms.message("get_voltage", "5.1", "Asks for voltage. It is the same packet with no data.");
    terms.message("get_temperatures", "5.2", "Asks for temperatures. It is the same packet with no data.");
    terms.message("get_status", "5.3", "Asks for status. It is the same packet with no data.");
    terms.message("get_measurements", "5.6",
                  "Asks for cells and the listed messages. With no data, it asks for all of them.");
    terms.message("enable_balancing", "5.7",
                  "Turns balancing on. It works only while balancing is set to Off in the vendor's software.");
    terms.message("disable_balancing", "5.8",
                  "Turns balancing off. It works only while balancing is set to Off in the vendor's software.");
    terms.message("restart", "5.9", "Restarts the balancer.");
}

} // namespace

const Glossary& glossary() {
    static const auto all = [] {
        Glossary terms{"Millswood Engineering 6S battery cell monitor and balancer, CAN protocol 3.0"};
        explain_alarms(terms);
        explain_keys(terms);
        explain_messages(terms);
        return terms;
    }();
    return all;
}

} // namespace canvolt::millswood
