#include "canvolt/pack/derived_keys.hpp"
#include "canvolt/support/text.hpp"
#include "canvolt/view/report/html_figures.hpp"
#include "canvolt/view/report/report_parts.hpp"
#include "canvolt/view/report/verdict.hpp"

namespace canvolt::html {
namespace {

/// The first of these keys that has a number, with its unit.
Html shown_in(const Record& reading, std::initializer_list<std::string_view> keys, std::string_view unit) {
    for (const auto key : keys) {
        if (const auto number = reading.number(key))
            return element(R"(span class="number")", text("{} {}", to_string(*number), unit));
    }
    return "–";
}

Html voltage_bars(const Record& reading) {
    auto volts = cell_voltages(reading);
    const bool has_cells = !volts.empty();
    if (const auto steps = tap_steps(reading); !has_cells)
        volts.assign(steps.begin(), steps.end());
    std::vector<std::optional<health::Estimate>> bars;
    bars.reserve(volts.size());
    for (const auto& part : volts)
        bars.push_back(part ? std::optional{health::Estimate{part->value()}} : std::nullopt);
    return bar_figure({has_cells ? "Cell voltages" : "Voltages between taps", "V, from their median"}, bars, 1,
                      {}, Foot::median);
}

/// Puts each device's row under its slot's number, with a row for each empty slot. Other devices come last.
std::vector<Row> in_slot_order(const Outcome& outcome, std::vector<Row> rows) {
    std::vector<Row> ordered;
    for (std::size_t slot = 1; slot <= outcome.slots.size() + 1; ++slot) {
        const bool is_in_rack = slot <= outcome.slots.size();
        const auto rows_before = ordered.size();
        for (std::size_t index = 0; index < rows.size(); ++index) {
            if (slot_of(outcome, outcome.devices[index].device).value_or(outcome.slots.size() + 1) != slot)
                continue;
            rows[index].insert(rows[index].begin(), is_in_rack ? std::to_string(slot) : "–");
            ordered.push_back(std::move(rows[index]));
        }
        if (is_in_rack && ordered.size() == rows_before)
            ordered.push_back({std::to_string(slot), to_string(outcome.slots[slot - 1]), "–", "–", "–", "–",
                               "–", element(R"(b class="bad")", "not found")});
    }
    return ordered;
}

} // namespace

ReportParts parts_of_check(const Outcome& outcome) {
    std::vector<Row> rows;
    Html figures;
    for (std::size_t index = 0; index < outcome.devices.size(); ++index) {
        const auto& device = outcome.devices[index];
        const auto reading = judged_values(outcome, index);
        rows.push_back(
            {name_in(outcome, device.bus, device.device), serials_of(device), device.firmware,
             shown_in(reading, {"voltage_V"}, "V"), shown_in(reading, {"cell_spread_V", "tap_spread_V"}, "V"),
             shown_in(reading, {"temperature_max_C", "temperature_C"}, "°C"), result_of(outcome, device)});
        if (const auto bars = voltage_bars(reading); !bars.markup().empty())
            figures += element("section", heading_of(outcome, device) + bars) + Html::trusted("\n");
    }
    Row headings{"Device", "Serial", "Firmware", "Voltage", "Spread", "Temperature", "Result"};
    if (!outcome.slots.empty()) {
        headings.insert(headings.begin(), "Slot");
        rows = in_slot_order(outcome, std::move(rows));
    }
    return {rows.empty() ? Html{} : element("h2", "Last readings") + table(headings, rows),
            element(R"(div class="figures")", figures),
            element("p",
                    "All values are the devices' own, as they sent them on the CAN bus; no instrument checked "
                    "them. A limit is compared with the worst value of the whole time, and not only the last. "
                    "An alarm, a silence, a value that never came and a damaged log are findings too.")};
}

} // namespace canvolt::html
