#include "canvolt/health/fit/estimate.hpp"

#include <algorithm>
#include <cmath>

namespace canvolt::health {

Estimate operator-(Estimate left, Estimate right) {
    return {left.value - right.value, std::hypot(left.error, right.error)};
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

double median(std::vector<double> values) {
    if (values.empty())
        return 0;
    const auto upper = values.begin() + std::ssize(values) / 2;
    std::nth_element(values.begin(), upper, values.end());
    return values.size() % 2 == 1 ? *upper : (*upper + *std::max_element(values.begin(), upper)) / 2;
}

} // namespace canvolt::health
