#include "canvolt/protocol/model/model.hpp"

#include "canvolt/support/error.hpp"

#include <cmath>

namespace canvolt {
namespace {

constexpr Duration cycle = 4min;

double phase(Time now) {
    return seconds(now.time_since_epoch() % cycle) / seconds(cycle);
}

/// Whether one of the values crosses one of the alarm's thresholds.
bool is_raised_by(const Term& alarm, std::span<const std::pair<std::string_view, double>> values) {
    return std::ranges::any_of(alarm.thresholds, [values](const Threshold& threshold) {
        const auto found =
            std::ranges::find(values, threshold.key, [](const auto& value) { return value.first; });
        return found != values.end() && threshold.is_crossed_by({std::llround(found->second * 1e4), 4});
    });
}

} // namespace

void Model::exchange_all(Properties& properties) {
    exchange(properties);
    properties.rate("bitrate", rate_);
    properties.number("weak-cell", weak_cell_, 0, 660);
    properties.number("leaky-cell", leaky_cell_, 0, 660);
    properties.quantity("voltage", stated_volts_, "V", 0, 1000);
    properties.quantity("temperature", stated_celsius_, "C", -100, 250);
    const auto listed = join(alarms_, ",");
    if (properties.is_given("alarm"))
        alarms_.clear();
    properties.custom("alarm", listed, [this](std::string_view names) {
        if (equal_ignoring_case(names, "none"))
            return;
        for (const auto name : split(names, ',')) {
            if (!has_flag(alarm_message(), alarms_.emplace_back(lower(name))))
                fail(Status::usage, "this device has no alarm '{}'; its family's manual page lists them", name);
        }
    });
}

double Model::charge(Time now) {
    return 1 - std::abs(2 * phase(now) - 1);
}

bool Model::is_charging(Time now) {
    return phase(now) < 0.5;
}

double Model::cell_voltage(unsigned cell, Time now, double empty, double full) const {
    const double offset = 0.002 * quirk(cell);
    const double level = stated_volts_ ? 0.5 : charge(now); // at a stated voltage, the cells keep still
    const double weakness = cell == weak_cell_ ? 0.04 + 0.08 * (1 - level) : 0;
    return empty + (full - empty) * level + offset - weakness;
}

double Model::factor_to_stated_voltage(double total) const {
    return stated_volts_ ? stated_volts_->value() / total : 1;
}

int Model::quirk(unsigned cell) const {
    return static_cast<int>((cell * 5 + personality_) % 7) - 3;
}

double Model::celsius(Time now, double offset) const {
    return stated_celsius_ ? stated_celsius_->value() : usual_celsius(now) + offset;
}

double Model::usual_celsius(Time now) const {
    return 23 + personality_ % 3 + 6 * charge(now);
}

std::vector<std::string> Model::alarms_at(const Glossary& glossary, Measurements voltages,
                                          Measurements temperatures) const {
    auto names = alarms_;
    if (!stated_volts_ && !stated_celsius_)
        return names;
    for (const auto& term : glossary.terms()) {
        if ((stated_volts_ && is_raised_by(term, voltages)) ||
            (stated_celsius_ && is_raised_by(term, temperatures)))
            names.emplace_back(term.name);
    }
    // Each alarm sets its summary flag and its latch, and a summary flag may have a latch too.
    for (auto index = alarms_.size(); index < names.size(); ++index) {
        const auto summary = glossary.find_alarm(names[index])->summary;
        for (const auto& term : glossary.terms()) {
            const bool follows = term.name == summary || term.latch_of == names[index];
            if (follows && term.kind == Term::Kind::alarm && std::ranges::count(names, term.name) == 0)
                names.emplace_back(term.name);
        }
    }
    return names;
}

bool Model::is_due(Time& next, Duration period, Time now) {
    if (now < next)
        return false;
    next = next + period > now ? next + period : now + period;
    return true;
}

} // namespace canvolt
