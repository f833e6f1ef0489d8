#pragma once

#include "canvolt/health/fit/current_source.hpp"
#include "canvolt/health/fit/loaded_fall.hpp"
#include "canvolt/health/plot_data.hpp"

namespace canvolt::health {

struct Discharge {
    /// Farads and ohms.
    Results capacitance;
    Results esr;
    /// How far the voltage fell, in volts.
    double depth = 0;

    /// The rest is known once there is a figure. In seconds: the start, or else the first sample that was used.
    double start = 0;
    std::optional<double> start_error{};
    /// The last sample that was used.
    double end = 0;
    double mean_amps = 0;
    /// Only for a current from a file.
    std::optional<ClockShift> current_shift{};
    /// Volts against seconds from `start`.
    PlotData plot_data{};

    [[nodiscard]] bool has_figure() const { return capacitance.whole || esr.whole; }
};

/// Measures the deepest fall in a recording. canvolt-health(1) describes the methods.
Discharge measure_discharge(const Recording& recording, const CurrentSource& current);

} // namespace canvolt::health
