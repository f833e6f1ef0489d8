#include "canvolt/health/fit/line_fit.hpp"

#include <algorithm>
#include <cmath>

namespace canvolt::health {
namespace {

/// An error is this many standard deviations. Normal noise stays within them 98 times in 100, which leaves a
/// margin for noise that is not normal.
constexpr double coverage = 2.35;
/// A sample further off than this many median deviations, or five standard deviations, is a step and not noise.
constexpr double farthest_noise = 7;

} // namespace

double Resolution::bias(double scatter) const {
    const double share = step > 0 ? scatter / rounding() : 0;
    return whole_step() / 2 * std::sqrt(std::max(1 - 2 * share * share, 0.0));
}

double error_from(double deviation, double freedom) {
    // Close to Student's t from two degrees of freedom up.
    const double few = 1 / std::max(freedom, 1.0);
    return coverage * deviation * (1 + 1.6 * few + 4.8 * few * few);
}

Noise noise_of(Samples samples, Resolution resolution) {
    std::vector<double> squares;
    for (std::size_t index = 1; index + 1 < samples.size(); ++index) {
        const auto &before = samples[index - 1], &here = samples[index], &after = samples[index + 1];
        if (after.at == before.at)
            continue;
        const double late = (here.at - before.at) / (after.at - before.at);
        const double early = 1 - late;
        const double off = here.value - early * before.value - late * after.value;
        squares.push_back(off * off /
                          (1 / here.weight + early * early / before.weight + late * late / after.weight));
    }
    const double largest =
        farthest_noise * farthest_noise * std::max(median(squares), resolution.step * resolution.step);
    std::erase_if(squares, [largest](double square) { return square > largest; });
    double mean = 0;
    for (const double square : squares)
        mean += square / static_cast<double>(squares.size());
    return {resolution, std::sqrt(mean)};
}

Line::Line(Samples samples)
    : length_{samples.back().at - samples.front().at}, freedom_{static_cast<double>(samples.size()) - 2} {
    const double origin = samples.front().at;
    for (const auto& sample : samples) {
        weight_ += sample.weight;
        centre_ += sample.weight * (sample.at - origin);
        mean_ += double{sample.weight} * sample.value;
    }
    centre_ = origin + centre_ / weight_;
    mean_ /= weight_;
    for (const auto& sample : samples) {
        spread_ += sample.weight * (sample.at - centre_) * (sample.at - centre_);
        slope_ += sample.weight * (sample.at - centre_) * (sample.value - mean_);
    }
    spread_ = length_ > 0 ? spread_ : 0;
    slope_ = spread_ > 0 ? slope_ / spread_ : 0;
    double squares = 0;
    for (const auto& sample : samples)
        squares += sample.weight * (sample.value - at(sample.at)) * (sample.value - at(sample.at));
    scatter_ = freedom_ > 0 ? std::sqrt(squares / freedom_) : 0;
}

double Line::error_of_reading(const Noise& noise) const {
    // The noise was estimated from more samples than this line has, so it has more degrees of freedom.
    constexpr double freedom_of_noise = 20;
    return error_from(std::max(scatter_, noise.deviation()),
                      noise.scatter > 0 ? std::max(freedom_, freedom_of_noise) : std::max(freedom_, 3.0));
}

Estimate Line::value_at(double place, const Noise& noise) const {
    const double lever = spread_ > 0 ? (place - centre_) * (place - centre_) / spread_ : 0;
    return {at(place), error_of_reading(noise) * std::sqrt(1 / weight_ + lever) +
                           noise.resolution.bias(std::max(scatter_, noise.scatter))};
}

Estimate Line::level(const Noise& noise) const {
    const double bias = noise.resolution.bias(scatter_);
    const bool stands_still = scatter_ == 0 && slope_ == 0 && freedom_ > 0;
    return {mean_, bias + (stands_still ? 0 : error_of_reading(noise) / std::sqrt(weight_))};
}

Estimate Line::slope(const Noise& noise) const {
    if (spread_ == 0)
        return {};
    // A flat signal that steps by one count in the middle tilts the line by 1.5 counts. The more steps there
    // are, the better they follow the true slope.
    const double step = noise.resolution.whole_step();
    const double counts = step > 0 ? std::abs(slope_) * length_ / step : 0;
    const double staircase = step / length_ * 3 / std::max(counts, 2.0);
    return {slope_, error_of_reading(noise) / std::sqrt(spread_) + staircase};
}

} // namespace canvolt::health
