#include "canvolt/health/fit/onset.hpp"

#include <algorithm>
#include <cmath>

namespace canvolt::health {
namespace {

/// The smallest step that is used, in standard deviations of the noise. In each of a module's many
/// cells, half the step must still tell a sample before the load from one after it.
constexpr double least_step = 9;
/// A real load takes some milliseconds to rise, so a small share of the step already counts as fallen.
constexpr double fallen_share = 1.0 / 8;
/// The voltage counts as held if it moves at less than this share of its slope under load. A current of
/// 2 % before the start makes the resistance wrong by 2 %.
constexpr double steepest_hold = 0.02;
/// A share of the held voltage. In a smaller step, a cell's own bend cannot be told from a load that
/// rises slowly.
constexpr double clear_step = 1.0 / 80;
constexpr std::size_t shortest_hold = 3;
constexpr std::size_t longest_hold = 32;

} // namespace

std::optional<Onset> common_onset(std::span<const Onset> onsets) {
    if (onsets.empty())
        return std::nullopt;
    const Onset shared{std::ranges::max(onsets, {}, &Onset::earliest).earliest,
                       std::ranges::min(onsets, {}, &Onset::latest).latest};
    if (shared.earliest < shared.latest)
        return shared;
    const double lag = std::ranges::min(onsets, {}, &Onset::error).error() / 2;
    return Onset{shared.latest - lag, shared.earliest + lag};
}

std::optional<Onset> onset_in_voltage(Samples volts, Resolution resolution, double from, double to) {
    const auto falling = between(volts, from, to);
    if (falling.size() < 3 || falling.data() == volts.data())
        return std::nullopt;
    const Line line{falling};
    const double noise = noise_of(falling, resolution).deviation();
    const auto height = [&line](const Sample& sample) { return sample.value - line.at(sample.at); };

    // Back in time the line climbs and a held voltage does not, so the end of the hold stands highest above
    // it.
    const Samples before{volts.data(), falling.data()};
    const auto top = static_cast<std::size_t>(std::ranges::max_element(before, {}, height) - before.begin());
    const double step = height(volts[top]);
    if (step <= least_step * noise)
        return std::nullopt;
    const double fallen = volts[top].value - std::clamp(7 * noise, fallen_share * step, step * 0.6);
    const auto first = std::ranges::find_if(volts.subspan(top + 1),
                                            [fallen](const Sample& sample) { return sample.value < fallen; });
    if (first == volts.end())
        return std::nullopt;
    // A load that rises slowly draws as much as one that jumps when it is half on.
    auto half_on = first;
    while (step > clear_step * volts[top].value && half_on->at < from && height(*half_on) > step / 2)
        ++half_on;
    return Onset{std::prev(first)->at, half_on->at};
}

Samples hold_before(Samples before, const Noise& noise, double drop, double rate) {
    // The very last may have been taken as the load rose.
    before = before.first(std::max<std::size_t>(before.size() - 1, 1));

    // Look back over the time in which the load's current would move the voltage as far as the step does.
    auto hold = between(before, before.back().at - drop / rate, before.back().at);
    hold = last_of(before, std::max(hold.size(), shortest_hold));
    const auto slope = Line{hold}.slope(noise);
    if (std::abs(slope.value) - slope.error > steepest_hold * rate)
        return {};
    const auto longer = last_of(before, std::max(hold.size(), longest_hold));
    const auto [lowest, highest] = std::ranges::minmax(longer, {}, &Sample::value);
    return highest.value - lowest.value <= 6 * noise.deviation() ? longer : hold;
}

} // namespace canvolt::health
