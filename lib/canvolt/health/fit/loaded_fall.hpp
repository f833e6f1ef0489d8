#pragma once

#include "canvolt/health/fit/fall.hpp"
#include "canvolt/health/fit/load.hpp"

namespace canvolt::health {

struct Voltage {
    Samples samples;
    Resolution resolution;
};

/// A module's voltages over a stretch of time with at most one discharge in it.
struct Recording {
    Voltage module;
    /// Its cells; or its taps, each measured from the negative terminal, of which the last is the module.
    std::vector<Voltage> parts{};
    bool has_taps = false;
    std::optional<double> rated_volts{};
    /// Seconds by which rounding can have moved one time against another.
    double time_error = 0;
};

/// A band needs this many. Two make a line, and the others show how well it fits.
constexpr std::size_t fewest_samples = 4;

/// One voltage against the charge that was drawn. There a capacitor falls in a line, whatever the current does.
struct Loaded {
    Voltage voltage;
    double rated_volts;
    std::vector<Sample> by_charge;
    Noise noise;
};

/// A recording's voltages while the load was on.
struct LoadedFall {
    /// `recording` must have a rated voltage.
    LoadedFall(const Recording& recording, Load its_load, double from, double to);

    /// A voltage's samples, by charge, from the time that the module's `passage` took.
    [[nodiscard]] Samples during(const Loaded& loaded, Samples passage) const;
    /// A cell's capacitance depends on its voltage, so a cell is read in its own band where it goes through
    /// enough of that. A tap is read when the module is.
    [[nodiscard]] Samples band_of(const Loaded& part, Band band, Samples passage) const;

    Load load;
    Loaded module;
    std::vector<Loaded> parts;
    bool has_taps;
};

/// Whether these samples are enough to represent a band.
bool covers(Samples samples, Band band, double rated_volts);

} // namespace canvolt::health
