#include "canvolt/health/fit/estimate.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>

namespace canvolt::health {

Estimate operator-(Estimate left, Estimate right) {
    return {left.value - right.value, square_root(left.error * left.error + right.error * right.error)};
}

Estimate operator*(Estimate estimate, double factor) {
    return {estimate.value * factor, estimate.error * std::abs(factor)};
}

Estimate operator/(Estimate above, Estimate below) {
    const double ratio = above.value / below.value;
    return {ratio, (above.error + std::abs(ratio) * below.error) / below.least()};
}

Parts between_taps(const Parts& taps) {
    Parts sections;
    for (std::optional<Estimate> below = Estimate{}; const auto& tap : taps) {
        sections.push_back(tap && below ? std::optional{*tap - *below} : std::nullopt);
        below = tap;
    }
    return sections;
}

double square_root(double square) {
    if (!(square > 0))
        return 0;
    // Halving the exponent is right to 6 %, and each of Newton's steps doubles the digits.
    constexpr std::uint64_t half_of_bias = 1023ULL << 51;
    auto root = std::bit_cast<double>((std::bit_cast<std::uint64_t>(square) >> 1) + half_of_bias);
    for (int step = 0; step < 4; ++step)
        root = (root + square / root) / 2;
    return root;
}

double median(std::vector<double> values) {
    if (values.empty())
        return 0;
    const auto upper = values.begin() + std::ssize(values) / 2;
    std::nth_element(values.begin(), upper, values.end());
    return values.size() % 2 == 1 ? *upper : (*upper + *std::max_element(values.begin(), upper)) / 2;
}

} // namespace canvolt::health
