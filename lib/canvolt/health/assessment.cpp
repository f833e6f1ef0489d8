#include "canvolt/health/assessment.hpp"

#include "canvolt/support/digits.hpp"

#include <cmath>

namespace canvolt::health {
namespace {

constexpr int finest_decimals = 6;
/// No instrument on a bench is better than 1 in this many.
constexpr double most_counts = 100'000;
constexpr double largest_number = 1e12;

Decimal with_decimals(double value, int decimals) {
    value *= static_cast<double>(powers_of_ten.at(static_cast<std::size_t>(decimals)));
    return {std::llround(std::clamp(value, -largest_number * 1e6, largest_number * 1e6)), decimals};
}

void add_figure(Record& record, const std::string& prefix, const Quantity& quantity,
                const std::optional<Estimate>& estimate) {
    const Key value{text("{}{}", prefix, quantity.stem), quantity.unit};
    const Key error{text("{}{}_error", prefix, quantity.stem), quantity.unit};
    if (!estimate) {
        record.add_null(value).add_null(error);
        return;
    }
    const auto shown = round_off(*estimate, quantity);
    record.add_number(value, shown.value).add_number(error, shown.error);
}

void add_suspects(Record& record, const Key& key, const Suspects& suspects) {
    if (!suspects) {
        record.add_null(key);
        return;
    }
    record.add_list(key, Field::Kind::numbers);
    for (const auto number : *suspects)
        record.add_item(std::to_string(number));
}

/// Which stretches of the log the figures come from.
void add_basis(Record& record, const Assessment& assessment) {
    if (const auto& discharge = assessment.discharge; discharge.has_figure()) {
        record.add_number("discharge_start", with_decimals(discharge.start, 3))
            .add_number("discharge_end", with_decimals(discharge.end, 3))
            .add_integer("discharges", assessment.discharges)
            .add_number(Key{"current", "A"},
                        with_decimals(-discharge.mean_amps, discharge.mean_amps < 10 ? 3 : 2))
            .add_number(Key{"rated_voltage", "V"}, with_decimals(assessment.rated_volts.value_or(0), 2));
    }
    if (const auto& shift = assessment.current_shift) {
        record.add_number(Key{"current_shift", "s"}, with_decimals(shift->seconds.value, 3))
            .add_number(Key{"current_shift_error", "s"}, with_decimals(shift->seconds.error, 3));
    }
    if (const auto& flow = assessment.throughput; flow && flow->charge_in.whole) {
        record.add_number("counted_from", with_decimals(flow->start, 3))
            .add_number("counted_to", with_decimals(flow->end, 3));
    }
    if (assessment.drift.whole) {
        record.add_number("rest_start", with_decimals(assessment.rest_start, 3))
            .add_number("rest_end", with_decimals(assessment.rest_end, 3));
    }
}

bool is_among(const Suspects& suspects, unsigned number) {
    return suspects && std::ranges::count(*suspects, number) > 0;
}

void add_part(Record& record, const Assessment& assessment, std::span<const Shown> all, unsigned number) {
    const auto prefix = text("{}_{}_", assessment.in_sections ? "section" : "cell", number);
    for (const auto& [quantity, figures] : all) {
        if (quantity.has_parts)
            add_figure(record, prefix, quantity,
                       number <= figures->parts.size() ? figures->parts[number - 1] : std::nullopt);
    }
}

} // namespace

std::vector<Shown> figures_of(const Assessment& assessment) {
    const bool is_battery = assessment.storage == Storage::battery;
    std::vector<Shown> all{{quantities::resistance, &assessment.resistance}};
    if (!is_battery)
        all = {{quantities::capacitance, &assessment.discharge.capacitance},
               {quantities::esr, &assessment.discharge.esr}};
    if (assessment.wear && !is_battery)
        all.push_back({quantities::capacitance_left, &assessment.wear->capacitance});
    if (assessment.wear)
        all.push_back(
            {is_battery ? quantities::resistance_grown : quantities::esr_grown, &assessment.wear->resistance});
    all.push_back({quantities::drift, &assessment.drift});
    if (const auto& flow = assessment.throughput)
        all.insert(all.end(), {{quantities::charge_in, &flow->charge_in},
                               {quantities::charge_out, &flow->charge_out},
                               {quantities::energy_in, &flow->energy_in},
                               {quantities::energy_out, &flow->energy_out}});
    return all;
}

Rounded round_off(Estimate estimate, const Quantity& quantity) {
    auto scaled = estimate * quantity.factor;
    int decimals = 0;
    for (; decimals < finest_decimals && scaled.error < 10 && std::abs(scaled.value) * 10 < most_counts;
         ++decimals)
        scaled = scaled * 10;
    const auto value = with_decimals(scaled.value, 0).count;
    const double error = scaled.error + std::min(std::abs(scaled.value - static_cast<double>(value)), 0.5);
    return {{value, decimals}, {with_decimals(error + 0.5, 0).count, decimals}};
}

Time to_time(double seconds) {
    return Time{Duration{with_decimals(seconds, 6).count}};
}

std::string reason_of(const Assessment& assessment) {
    // Each reason once, after the figures that it is for.
    std::vector<std::pair<std::vector<std::string>, std::string>> reasons;
    const auto note = [&reasons](std::string name, const std::string& reason) {
        auto same = std::ranges::find(reasons, reason, [](const auto& entry) { return entry.second; });
        if (same == reasons.end())
            same = reasons.insert(same, {{}, reason});
        same->first.push_back(std::move(name));
    };
    bool has_load = false;
    for (const auto& [quantity, figures] : figures_of(assessment)) {
        if (!figures->whole)
            note(text("{}_{}", quantity.stem, quantity.unit), figures->reason);
        else if (quantity.has_parts &&
                 std::ranges::count(figures->parts, false, &std::optional<Estimate>::has_value) > 0)
            note(text("some {} {}", assessment.in_sections ? "sections'" : "cells'", quantity.stem),
                 assessment.discharge.capacitance.idle_parts.empty()
                     ? "their readings are too few, too coarse or too noisy"
                     : "their voltage does not follow the load, as when shorted");
        has_load = has_load || (figures->whole && quantity.has_parts && figures != &assessment.drift);
    }
    const std::string vague = assessment.part_count == 0 ? "there are no cells or taps to compare"
                                                         : "the cells are not known well enough to compare";
    if (has_load && !assessment.weak)
        note("weak_cells", vague);
    if (assessment.drift.whole && !assessment.leaking)
        note("leaking_cells", vague);
    std::vector<std::string> lines;
    lines.reserve(reasons.size());
    for (const auto& [names, reason] : reasons)
        lines.push_back(text("{}: {}", join(names), reason));
    return join(lines, ". ");
}

Record to_record(const Assessment& assessment, Detail detail) {
    Record record{assessment.device.device, "health"};
    record.bus = assessment.device.bus;
    if (const auto time =
            assessment.discharge.has_figure() ? assessment.discharge.start : assessment.last_heard)
        record.time = to_time(*time);
    if (!assessment.device.serial.empty())
        record.add_text("serial", assessment.device.serial);
    const auto all = figures_of(assessment);
    for (const auto& [quantity, figures] : all)
        add_figure(record, "", quantity, figures->whole);
    add_suspects(record, "weak_cells", assessment.weak);
    add_suspects(record, "leaking_cells", assessment.leaking);
    if (assessment.in_sections)
        record.add_text("counted_in", "sections");
    add_basis(record, assessment);
    if (const auto reason = reason_of(assessment); !reason.empty())
        record.add_text("reason", reason);
    for (unsigned number = 1; number <= assessment.part_count; ++number) {
        if (detail == Detail::all_parts || is_among(assessment.weak, number) ||
            is_among(assessment.leaking, number))
            add_part(record, assessment, all, number);
    }
    return record;
}

} // namespace canvolt::health
