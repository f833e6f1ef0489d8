#include "canvolt/view/svg/axis.hpp"

#include "canvolt/support/text.hpp"

#include <algorithm>
#include <cmath>

namespace canvolt {
namespace {

/// In steps. 0.3 / 0.1 is a little less than 3 in floating point, and must still be a tick.
constexpr double rounding_error = 1e-3;

double round_step(double shortest) {
    double power = 1e-9;
    while (power * 10 <= shortest)
        power *= 10;
    const double ratio = shortest / power - rounding_error;
    return power * (ratio > 5 ? 10 : ratio > 2 ? 5 : ratio > 1 ? 2 : 1);
}

} // namespace

Axis::Axis(double low, double high, int most_steps, Pixels pixels)
    : low_{low}, high_{high}, step_{round_step((high - low) / most_steps)}, pixels_{pixels} {}

Axis Axis::with_round_ends(double low, double high, int most_steps, Pixels pixels) {
    const double range = std::max({high - low, std::abs(high) * 1e-5, 1e-4});
    Axis axis{low, low + range, most_steps, pixels};
    axis.low_ = std::floor(low / axis.step_ + rounding_error) * axis.step_;
    axis.high_ = std::max(std::ceil(high / axis.step_ - rounding_error) * axis.step_, axis.low_ + axis.step_);
    return axis;
}

std::vector<Axis::Tick> Axis::ticks() const {
    int decimals = 0;
    for (double digit = step_; digit < 1 - rounding_error; digit *= 10)
        ++decimals;
    std::vector<Tick> all;
    const auto last = std::llround(std::floor(high_ / step_ + rounding_error));
    for (auto tick = std::llround(std::ceil(low_ / step_ - rounding_error)); tick <= last; ++tick) {
        const double value = static_cast<double>(tick) * step_;
        all.push_back({pixel(value), text("{:.{}f}", value, decimals)});
    }
    return all;
}

} // namespace canvolt
