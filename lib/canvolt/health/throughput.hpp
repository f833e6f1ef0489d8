#pragma once

#include "canvolt/health/fit/estimate.hpp"

#include <array>

namespace canvolt::health {

/// What went into a module and out of it: in coulombs, and in joules.
struct Throughput {
    Results charge_in{};
    Results charge_out{};
    Results energy_in{};
    Results energy_out{};
    /// The first and the last current that were counted.
    double start = 0;
    double end = 0;
};

/// Adds up a current over time, apart for each direction, in constant memory.
class ThroughputMeter {
public:
    struct Sensor {
        /// One count of the current and of the voltage.
        double amps_step = 0;
        double volts_step = 0;
        /// Seconds by which the current's clock may differ from the voltage's.
        double clock_error = 0;
    };

    /// On a bus a long gap means that frames were lost. In a cycler's table it means that nothing changed.
    explicit ThroughputMeter(bool gaps_are_losses) : gaps_are_losses_{gaps_are_losses} {}

    void add_voltage(double time, double volts);
    void add_current(double time, double amps);
    /// The clock has jumped, so nothing is known about the time until the next current.
    void interrupt() { last_.reset(); }

    /// How far the voltage rose under a positive current or fell under a negative one, in volts. It is negative
    /// if the sensor counts a discharge as positive.
    [[nodiscard]] double rise_with_current() const;
    /// Absent unless two currents have come. `is_reversed` if a positive current discharges.
    [[nodiscard]] std::optional<Throughput> result(const Sensor& sensor, bool is_reversed) const;

private:
    struct Reading {
        double time;
        double amps;
        std::optional<double> volts;
    };
    /// The sums for one sign of the current.
    struct Direction {
        double coulombs = 0;
        double joules = 0;
        /// Charge that came before the first voltage.
        double early_coulombs = 0;
        /// Time in which the current had this sign, or read as zero.
        double seconds = 0;
        /// Of each change of the current times the interval in which it happened.
        double changes = 0;
        double squared_changes = 0;
        double amps_changed = 0;
        double coulombs_in_gaps = 0;
        /// From voltages that were not read at the moment of the current.
        double joules_error = 0;
    };

    void add_interval(Direction& sums, double sign, const Reading& next, bool is_gap) const;
    [[nodiscard]] std::pair<Estimate, Estimate> totals(const Direction& sums, const Sensor& sensor) const;

    bool gaps_are_losses_;
    /// Positive, then negative.
    std::array<Direction, 2> directions_{};
    std::optional<Reading> last_;
    std::optional<double> start_;
    double end_ = 0;
    double last_interval_ = 0;
    double largest_amps_ = 0;
    double rise_times_charge_ = 0;

    std::optional<double> volts_;
    std::optional<double> slow_volts_;
    double volts_time_ = 0;
    double first_volts_ = 0;
    double highest_volts_ = 0;
    /// Between the last two voltages.
    double volts_change_ = 0;
};

} // namespace canvolt::health
