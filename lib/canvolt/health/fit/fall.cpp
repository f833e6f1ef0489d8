#include "canvolt/health/fit/fall.hpp"

#include <algorithm>
#include <limits>

namespace canvolt::health {
namespace {

/// A rise by more than this share of the rated voltage shows that the load paused.
constexpr double highest_rebound = 0.002;

bool keeps_rate(Samples falling, const Noise& noise, double widest_ratio) {
    const double first = falling.front().at;
    const double quarter = (falling.back().at - first) / 4;
    const auto whole = Line{falling}.slope(noise) * -1;
    double slowest = whole.most();
    double fastest = whole.least();
    for (int index = 0; index < 4; ++index) {
        const auto part = between(falling, first + index * quarter, first + (index + 1) * quarter);
        if (part.size() < 2 || part.front().at == part.back().at)
            continue;
        const auto rate = Line{part}.slope(noise) * -1;
        slowest = std::min(slowest, rate.most());
        fastest = std::max(fastest, rate.least());
    }
    return whole.is_significant() && fastest <= widest_ratio * slowest;
}

bool turns_back(Samples falling, double tolerance) {
    float lowest = std::numeric_limits<float>::max();
    return std::ranges::any_of(falling, [&](const Sample& sample) {
        lowest = std::min(lowest, sample.value);
        return sample.value - lowest > tolerance;
    });
}

} // namespace

Samples deepest_fall(Samples volts) {
    Samples deepest;
    float depth = 0;
    for (std::size_t peak = 0, index = 0; index < volts.size(); ++index) {
        if (volts[index].value >= volts[peak].value) {
            peak = index;
        } else if (volts[peak].value - volts[index].value > depth) {
            depth = volts[peak].value - volts[index].value;
            deepest = volts.subspan(peak, index - peak + 1);
        }
    }
    return deepest;
}

Samples passage(Samples fall, Band band, double rated_volts) {
    const auto below = std::ranges::find_if(
        fall, [&](const Sample& sample) { return sample.value <= band.low * rated_volts; });
    auto first = below;
    while (first != fall.begin() && std::prev(first)->value < band.high * rated_volts)
        --first;
    return below == fall.end() || first == fall.begin() ? Samples{} : Samples{first, below};
}

Samples within(Samples falling, Band band, double rated_volts) {
    const auto is_below = [rated_volts](double share) {
        return [level = share * rated_volts](const Sample& sample) { return sample.value < level; };
    };
    const auto first = std::ranges::find_if(falling, is_below(band.high));
    return {first, std::find_if(first, falling.end(), is_below(band.low))};
}

bool is_steady(Samples falling, const Noise& noise, double rated_volts, double widest_ratio) {
    return keeps_rate(falling, noise, widest_ratio) &&
           !turns_back(falling, highest_rebound * rated_volts + 8 * noise.deviation());
}

} // namespace canvolt::health
