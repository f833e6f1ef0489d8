#pragma once

#include "canvolt/health/fit/onset.hpp"

#include <variant>

namespace canvolt::health {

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
    /// Where a sensor saw it.
    std::optional<Onset> onset;

private:
    std::vector<Sample> by_time_;
    std::vector<Sample> by_charge_;
    Noise noise_;
};

/// What a sensor read, in either sign.
struct SensedCurrent {
    Samples amps;
    double step = 0;
    /// For a file, whose clock may not be the log's: when the log began.
    std::optional<double> log_start{};
};

/// Nothing, the amperes that the user stated, or a sensor's readings.
using CurrentSource = std::variant<std::monostate, double, SensedCurrent>;

/// The load of a discharge that ran at least from `from` to `to`, or why it is not known. `seen` is its onset
/// in the voltage.
std::variant<Load, std::string> load_during(const CurrentSource& source, double from, double to,
                                            std::optional<Onset> seen);

} // namespace canvolt::health
