#pragma once

#include "canvolt/health/fit/line_fit.hpp"

namespace canvolt::health {

/// Between two shares of the rated voltage.
struct Band {
    double high;
    double low;
};

/// After IEC 62391-1 and IEC 62576, as secondary sources give them.
constexpr Band capacitance_band{0.8, 0.4};
constexpr Band esr_band{0.9, 0.7};

/// From the highest sample to the lowest after it, where those two lie furthest apart.
Samples deepest_fall(Samples volts);

/// The samples within a band, from where a fall leaves its top for the last time. Empty unless the fall goes
/// all the way through.
Samples passage(Samples fall, Band band, double rated_volts);

/// The samples from the first below the band's top, until one is below its bottom or they end.
Samples within(Samples falling, Band band, double rated_volts);

/// Real cells fall 1.1 times as fast at the bottom of the capacitance's band as at its top. Into a resistor or
/// at constant power, the ratio is 1.7.
constexpr double widest_rate_ratio = 1.3;

/// Whether a fall is as straight as a capacitor's, and never turns back. Against time, that needs a constant
/// current. Against charge, it needs a correct measurement of the current.
bool is_steady(Samples falling, const Noise& noise, double rated_volts,
               double widest_ratio = widest_rate_ratio);

} // namespace canvolt::health
