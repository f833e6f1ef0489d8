#pragma once

#include "canvolt/health/fit/estimate.hpp"
#include "canvolt/health/fit/trace.hpp"

#include <cmath>

namespace canvolt::health {

/// How finely a signal is read.
struct Resolution {
    /// One count.
    double step = 0;
    /// How many such readings are added up in it.
    double readings = 1;

    [[nodiscard]] double whole_step() const { return step * readings; }
    /// The standard deviation that rounding adds.
    [[nodiscard]] double rounding() const { return step * std::sqrt(readings / 12); }
    /// The rounding error that no averaging removes. It goes once the readings scatter across counts.
    [[nodiscard]] double bias(double scatter) const;
};

struct Noise {
    Resolution resolution;
    /// The standard deviation of one reading, as far as it was seen.
    double scatter = 0;

    [[nodiscard]] double deviation() const { return std::max(scatter, resolution.rounding()); }
};

/// Estimates the noise from each sample's distance to the line between its two neighbours. A gentle bend and a
/// few steps do not disturb that.
Noise noise_of(Samples samples, Resolution resolution);

/// The 95 % error of a value with this standard deviation, which was estimated with these degrees of freedom.
double error_from(double deviation, double freedom);

/// A straight line by weighted least squares.
class Line {
public:
    /// Needs one sample. Without two that lie apart, the line is level.
    explicit Line(Samples samples);

    [[nodiscard]] double at(double place) const { return mean_ + slope_ * (place - centre_); }
    [[nodiscard]] double place_of(double value) const { return centre_ + (value - mean_) / slope_; }
    [[nodiscard]] double centre() const { return centre_; }
    [[nodiscard]] double mean() const { return mean_; }
    [[nodiscard]] double slope() const { return slope_; }

    [[nodiscard]] Estimate value_at(double place, const Noise& noise) const;
    /// The mean of a signal that is held still. Averaging removes the rounding only if the signal scatters.
    [[nodiscard]] Estimate level(const Noise& noise) const;
    [[nodiscard]] Estimate slope(const Noise& noise) const;

private:
    [[nodiscard]] double error_of_reading(const Noise& noise) const;

    double weight_ = 0;
    double centre_ = 0;
    double mean_ = 0;
    /// The weighted sum of squared distances from the centre.
    double spread_ = 0;
    double slope_ = 0;
    double scatter_ = 0;
    double length_;
    double freedom_;
};

} // namespace canvolt::health
