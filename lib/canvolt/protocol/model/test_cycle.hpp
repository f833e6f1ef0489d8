#pragma once

#include "canvolt/support/time.hpp"

namespace canvolt {

/// One simulated ultracapacitor cell: an ideal capacitor with a resistance in series and a leak across it.
struct CapacitorCell {
    double farads;
    double series_ohms;
    double leak_ohms;
};

/// A test stand's cycle, over and over: a rest when full, a discharge, a pause and a charge.
struct TestCycle {
    static constexpr double amps = 100;
    static constexpr Duration rest = 6min;
    static constexpr Duration pause = 10s;

    double full_volts;
    /// Of the discharge, and of the charge.
    Duration length;

    /// At the cell's terminals, `elapsed` after the first cycle began.
    [[nodiscard]] double volts(const CapacitorCell& cell, Duration elapsed) const;
};

} // namespace canvolt
