#include "canvolt/protocol/model/model.hpp"

#include "canvolt/support/error.hpp"

#include <cmath>

namespace canvolt {
namespace {

constexpr Duration cycle = 4min;

double phase(Time now) {
    return seconds(now.time_since_epoch() % cycle) / seconds(cycle);
}

} // namespace

void Model::exchange_all(Properties& properties) {
    exchange(properties);
    properties.rate("bitrate", rate_);
    properties.number("weak-cell", weak_cell_, 0, 660);
    properties.number("leaky-cell", leaky_cell_, 0, 660);
    properties.custom("alarm", join(alarms_, ","), [this](std::string_view names) {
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
    const double weakness = cell == weak_cell_ ? 0.04 + 0.08 * (1 - charge(now)) : 0;
    return empty + (full - empty) * charge(now) + offset - weakness;
}

int Model::quirk(unsigned cell) const {
    return static_cast<int>((cell * 5 + personality_) % 7) - 3;
}

double Model::celsius(Time now) const {
    return 23 + personality_ % 3 + 6 * charge(now);
}

bool Model::is_due(Time& next, Duration period, Time now) {
    if (now < next)
        return false;
    next = next + period > now ? next + period : now + period;
    return true;
}

} // namespace canvolt
