#pragma once

#include <optional>
#include <string>
#include <vector>

namespace canvolt::health {

/// The truth lies within `error` of `value` at least 95 times in 100.
struct Estimate {
    double value = 0;
    double error = 0;

    [[nodiscard]] double least() const { return value - error; }
    [[nodiscard]] double most() const { return value + error; }
    /// Whether it is positive, and known to within half of itself. Anything less certain is not reported.
    [[nodiscard]] bool is_significant() const { return value > 2 * error; }
};

/// For two independent measurements, whose errors add in quadrature.
Estimate operator-(Estimate left, Estimate right);
Estimate operator*(Estimate estimate, double factor);
/// `below` must be significant.
Estimate operator/(Estimate above, Estimate below);

/// For each cell, tap or section; absent where the readings do not give it.
using Parts = std::vector<std::optional<Estimate>>;

/// From each tap's voltage to that of the section below it.
Parts between_taps(const Parts& taps);

/// One quantity, of a module and of each of its cells or sections, in units without a prefix.
struct Results {
    std::optional<Estimate> whole{};
    Parts parts{};
    /// Why `whole` is absent.
    std::string reason{};
    /// The parts, counted from 1, that have no figure because their voltage did not follow the load.
    std::vector<unsigned> idle_parts{};
};

/// 0 for none.
double median(std::vector<double> values);

} // namespace canvolt::health
