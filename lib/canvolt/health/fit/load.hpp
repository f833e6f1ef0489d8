#pragma once

#include "canvolt/health/fit/onset.hpp"

#include <variant>

namespace canvolt::health {

/// How a file of current was brought onto the voltage's clock.
struct ClockShift {
    /// Added to the file's times.
    Estimate seconds;
    /// Whether the file has the log's own times, or has no dates and counts from the log's first frame.
    bool is_expected = true;
    /// How the file's discharge differs from the voltage's; empty if it does not.
    std::string mismatch{};
};

/// The current through one discharge, counted positive. Before its first sample and after its last, it stays
/// as it is there.
class Load {
public:
    /// A stated current is taken as exact.
    explicit Load(double amps);
    Load(std::vector<Sample> amps, double step);

    /// In coulombs, from an arbitrary start.
    [[nodiscard]] double charge_at(double time) const;

    /// The same voltages, each at the charge that had been drawn by its time.
    [[nodiscard]] std::vector<Sample> against_charge(Samples volts) const;
    /// The current at `charge`, on the line that fits it while the charge goes from `from` to `to`.
    [[nodiscard]] Estimate amps_at(double charge, double from, double to) const;

    /// What to say of a voltage that does not fall steadily under this load.
    [[nodiscard]] std::string misfit() const;

    bool is_stated = false;
    /// When a sensor on the same clock as the voltage saw it begin.
    std::optional<Onset> onset;
    /// Only for a current from a file.
    std::optional<ClockShift> shift;

private:
    std::vector<Sample> by_time_;
    std::vector<Sample> by_charge_;
    Noise noise_;
};

/// What a sensor read, in either sign.
struct SensedCurrent {
    Samples amps;
    double step = 0;
    /// A cycler may write a row only when something changes, so a gap between its rows is no loss.
    bool has_sparse_rows = false;
};

using LoadOrReason = std::variant<Load, std::string>;

/// The load of a discharge that ran at least from `from` to `to`, or why it is not known. `shift` brings the
/// sensor's times onto the voltage's clock.
LoadOrReason sensed_load(const SensedCurrent& sensor, double shift, double from, double to);

} // namespace canvolt::health
