#include "canvolt/health/throughput.hpp"

#include <algorithm>
#include <cmath>

namespace canvolt::health {
namespace {

/// An interval this many times as long as the one before it, and longer than `shortest_gap`, has lost frames.
constexpr double gap_ratio = 3.5;
constexpr double shortest_gap = 2;
/// Seconds. A voltage this close to a current is of the same round of frames.
constexpr double same_round = 0.05;
/// Times the root of the summed squares of the changes. It covers a current that is pure noise between two
/// readings, for which one standard deviation is 0.71 times that root.
constexpr double coverage_of_changes = 1.6;
/// The voltage is compared with its mean over about this long, so a current that comes a little late is no
/// harm.
constexpr double trend_seconds = 300;

} // namespace

void ThroughputMeter::add_voltage(double time, double volts) {
    first_volts_ = volts_ ? first_volts_ : volts;
    volts_change_ = std::abs(volts - volts_.value_or(volts));
    highest_volts_ = std::max(highest_volts_, std::abs(volts));
    slow_volts_ = slow_volts_.value_or(volts);
    volts_ = volts;
    volts_time_ = time;
}

void ThroughputMeter::add_current(double time, double amps) {
    if (last_ && time < last_->time)
        return;
    const Reading next{time, amps, volts_};
    largest_amps_ = std::max(largest_amps_, std::abs(amps));
    if (last_) {
        const double interval = time - last_->time;
        const bool is_gap = gaps_are_losses_ && last_interval_ > 0 &&
                            interval > std::max(gap_ratio * last_interval_, shortest_gap);
        add_interval(directions_[0], 1, next, is_gap);
        add_interval(directions_[1], -1, next, is_gap);
        if (volts_) {
            *slow_volts_ += (*volts_ - *slow_volts_) * interval / (interval + trend_seconds);
            rise_times_charge_ += (*volts_ - *slow_volts_) * amps * interval;
        }
        // A frame that CAN delivers twice is no measure of the period.
        last_interval_ = std::max(interval, last_interval_ / 2);
        start_ = start_.value_or(last_->time);
        end_ = time;
    }
    last_ = next;
}

/// By the trapezoid rule, on the part of the current that has this sign.
void ThroughputMeter::add_interval(Direction& sums, double sign, const Reading& next, bool is_gap) const {
    const double interval = next.time - last_->time;
    const double before = std::max(sign * last_->amps, 0.0);
    const double after = std::max(sign * next.amps, 0.0);
    const double coulombs = (before + after) / 2 * interval;
    sums.coulombs += coulombs;
    if (next.volts)
        sums.joules += (before * last_->volts.value_or(*next.volts) + after * *next.volts) / 2 * interval;
    else
        sums.early_coulombs += coulombs;
    if (std::abs(next.time - volts_time_) > same_round)
        sums.joules_error += coulombs * volts_change_;

    sums.seconds += sign * last_->amps >= 0 || sign * next.amps >= 0 ? interval : 0;
    const double change = std::abs(after - before);
    sums.amps_changed += change;
    sums.changes += change * interval;
    sums.squared_changes += change * interval * change * interval;
    sums.coulombs_in_gaps += is_gap ? largest_amps_ * interval : 0;
}

double ThroughputMeter::rise_with_current() const {
    const double coulombs = directions_[0].coulombs + directions_[1].coulombs;
    return coulombs > 0 ? rise_times_charge_ / coulombs : 0;
}

/// Charge and energy.
std::pair<Estimate, Estimate> ThroughputMeter::totals(const Direction& sums, const Sensor& sensor) const {
    // A step can be anywhere in its interval, which is half of `changes` at worst. Many steps partly cancel.
    const double sampling = std::min(sums.changes / 2, coverage_of_changes * std::sqrt(sums.squared_changes));
    const double coulombs_error = sampling + sensor.amps_step / 2 * sums.seconds + sums.coulombs_in_gaps +
                                  sensor.clock_error * std::min(sums.amps_changed, 2 * largest_amps_);
    return {{sums.coulombs, coulombs_error},
            {sums.joules + sums.early_coulombs * first_volts_,
             coulombs_error * highest_volts_ + sums.coulombs * sensor.volts_step / 2 + sums.joules_error}};
}

std::optional<Throughput> ThroughputMeter::result(const Sensor& sensor, bool is_reversed) const {
    if (!start_)
        return std::nullopt;
    const auto [charge_in, energy_in] = totals(directions_[is_reversed ? 1 : 0], sensor);
    const auto [charge_out, energy_out] = totals(directions_[is_reversed ? 0 : 1], sensor);
    const auto if_volts = [this](Estimate energy) {
        return volts_ ? Results{energy} : Results{.reason = "the module's voltage was not heard"};
    };
    return Throughput{{charge_in}, {charge_out}, if_volts(energy_in), if_volts(energy_out), *start_, end_};
}

} // namespace canvolt::health
