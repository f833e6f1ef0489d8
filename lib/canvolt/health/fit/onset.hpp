#pragma once

#include "canvolt/health/fit/line_fit.hpp"

namespace canvolt::health {

/// The two moments between which a load began.
struct Onset {
    double earliest;
    double latest;

    [[nodiscard]] double middle() const { return (earliest + latest) / 2; }
    [[nodiscard]] double error() const { return (latest - earliest) / 2; }
};

/// The stretch of time that lies within all of them. If there is none, some sensors report late, and the load
/// began about where they come closest.
std::optional<Onset> common_onset(std::span<const Onset> onsets);

/// Finds the step in a voltage that falls steadily from `from` to `to`. Absent if none stands out of the noise.
std::optional<Onset> onset_in_voltage(Samples volts, Resolution resolution, double from, double to);

/// Of the samples `before` a load that makes the voltage step by `drop` and then fall at `rate`, those that
/// show it held. Empty if it was not, as when a charge turns straight into a discharge.
Samples hold_before(Samples before, const Noise& noise, double drop, double rate);

} // namespace canvolt::health
