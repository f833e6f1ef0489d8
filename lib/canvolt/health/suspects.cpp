#include "canvolt/health/suspects.hpp"

#include <algorithm>
#include <cmath>
#include <set>

namespace canvolt::health {
namespace {

/// Each is half the way from a module's median to the vendors' end of life, at 80 % and 200 %.
constexpr double weak_capacitance_loss = 0.1;
constexpr double weak_resistance_gain = 0.5;
/// A leak must pass all three. This many median deviations are five standard deviations of the neighbours.
constexpr double leak_deviations = 7.5;
/// A share of the median drift. Cells with the same leak differ this much through their capacitances alone.
constexpr double leak_share = 0.3;
/// A share of the voltage each second. It is 2 mV an hour in a full cell, which one degree can also cause.
constexpr double least_leak = 0.0007 / 3600;
/// With fewer cells, the median does not show which one is odd.
constexpr std::size_t fewest_neighbours = 3;

std::vector<double> values_of(const Parts& parts) {
    std::vector<double> values;
    for (const auto& part : parts) {
        if (part)
            values.push_back(part->value);
    }
    return values;
}

/// Names those that surely lie more than `margin` from the median: above it for a positive one, below for a
/// negative one. A part counts as good only if its value is on the good side and its error is under `vaguest`.
Suspects beyond(const Parts& parts, double margin, double vaguest) {
    const auto values = values_of(parts);
    if (values.size() < fewest_neighbours)
        return std::nullopt;
    const double usual = median(values);
    std::vector<unsigned> named;
    bool clears_the_rest = values.size() == parts.size();
    for (unsigned number = 1; number <= parts.size(); ++number) {
        const auto& part = parts[number - 1];
        if (!part)
            continue;
        const double excess = (part->value - usual - margin) * (margin < 0 ? -1 : 1);
        if (excess > part->error)
            named.push_back(number);
        clears_the_rest = clears_the_rest && excess <= 0 && part->error <= vaguest;
    }
    return named.empty() && !clears_the_rest ? Suspects{} : named;
}

Suspects beyond_share(const Results& figures, double share) {
    const double margin = share * median(values_of(figures.parts));
    return beyond(figures.parts, margin, std::abs(margin));
}

} // namespace

Suspects weak_parts(const Results& capacitance, const Results& resistance) {
    const auto small = beyond_share(capacitance, -weak_capacitance_loss);
    const auto resistive = resistive_parts(resistance);
    std::set<unsigned> named{capacitance.idle_parts.begin(), capacitance.idle_parts.end()};
    for (const auto& suspects : {small, resistive}) {
        if (suspects)
            named.insert(suspects->begin(), suspects->end());
    }
    // Resistances alone can show that a cell is weak, but not that none is.
    return small || !named.empty() ? Suspects{std::in_place, named.begin(), named.end()} : Suspects{};
}

Suspects resistive_parts(const Results& resistance) {
    return beyond_share(resistance, weak_resistance_gain);
}

Suspects leaking_parts(const Results& drift, const Results& capacitance, double volts) {
    auto losses = drift.parts;
    const double usual_farads = median(values_of(capacitance.parts));
    for (std::size_t index = 0; index < std::min(losses.size(), capacitance.parts.size()); ++index) {
        if (losses[index] && capacitance.parts[index])
            losses[index] = *losses[index] * (capacitance.parts[index]->value / usual_farads);
    }
    auto deviations = values_of(losses);
    const double usual = median(deviations);
    for (auto& value : deviations)
        value = std::abs(value - usual);
    const double margin = std::max(
        {leak_deviations * median(deviations), leak_share * std::abs(usual), least_leak * std::abs(volts)});
    return beyond(losses, -margin, std::max(margin, std::abs(usual)));
}

} // namespace canvolt::health
