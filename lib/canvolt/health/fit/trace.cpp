#include "canvolt/health/fit/trace.hpp"

#include <algorithm>
#include <cmath>

namespace canvolt::health {
namespace {

/// One bend is kept in full for each this many samples. A step makes two bends, so the smallest trace keeps six
/// steps: the four of a charge and a discharge, and two more.
constexpr std::size_t samples_per_bend = 64;
constexpr std::size_t kept_beside_bend = 8;
/// The newest samples are kept too, because a step may follow them.
constexpr std::size_t kept_newest = 32;
/// A flat signal gets this share of its level as its range. Otherwise its noise would count as its shape.
constexpr float least_range = 0.05F;

/// From the first index up to but not including the second.
using Stretch = std::pair<std::size_t, std::size_t>;

/// In order; they may overlap.
std::vector<Stretch> stretches_to_keep(Samples samples) {
    // How far each of the sharpest lies off the line between its neighbours, in a heap with the mildest on top.
    std::vector<std::pair<double, std::size_t>> bends(samples.size() / samples_per_bend);
    for (std::size_t index = 1; index + 1 < samples.size(); ++index) {
        const auto &before = samples[index - 1], &here = samples[index], &after = samples[index + 1];
        const double span = after.at - before.at;
        const double scaled_bend =
            std::abs((here.value - before.value) * span - (after.value - before.value) * (here.at - before.at));
        if (scaled_bend > bends.front().first * span) {
            std::ranges::pop_heap(bends, std::greater{});
            bends.back() = {scaled_bend / span, index};
            std::ranges::push_heap(bends, std::greater{});
        }
    }
    std::vector<Stretch> kept{{samples.size() - kept_newest, samples.size()}};
    for (const auto& [bend, index] : bends)
        kept.emplace_back(index - std::min(index, kept_beside_bend),
                          std::min(index + kept_beside_bend + 1, samples.size()));
    std::ranges::sort(kept);
    return kept;
}

/// Takes from the front of `rest` all that lie this close to the first, and gives their mean.
Sample take_mean(Samples& rest, double longest, double tallest) {
    const auto first = rest.front();
    double weight = 0;
    double time = 0;
    double value = 0;
    std::size_t count = 0;
    for (const auto& sample : rest) {
        if (sample.at - first.at > longest || std::abs(sample.value - first.value) > tallest)
            break;
        weight += sample.weight;
        time += sample.weight * (sample.at - first.at);
        value += double{sample.weight} * sample.value;
        ++count;
    }
    rest = rest.subspan(count);
    return {first.at + time / weight, static_cast<float>(value / weight), static_cast<float>(weight)};
}

void average_neighbours(std::vector<Sample>& samples, double longest, double tallest) {
    std::size_t read = 0;
    std::size_t written = 0;
    for (const auto& [from, to] : stretches_to_keep(samples)) {
        for (auto rest = Samples{samples}.subspan(read, from - std::min(read, from)); !rest.empty();)
            samples[written++] = take_mean(rest, longest, tallest);
        for (read = std::max(read, from); read < to; ++read)
            samples[written++] = samples[read];
    }
    samples.resize(written);
}

} // namespace

Samples between(Samples samples, double from, double to) {
    const auto first = std::ranges::lower_bound(samples, from, {}, &Sample::at);
    return {first, std::ranges::upper_bound(first, samples.end(), to, {}, &Sample::at)};
}

Samples last_of(Samples samples, std::size_t count) {
    return samples.last(std::min(count, samples.size()));
}

void Trace::make_room() {
    float lowest = samples_.front().value;
    float highest = lowest;
    for (const auto& sample : samples_) {
        lowest = std::min(lowest, sample.value);
        highest = std::max(highest, sample.value);
    }
    const double range = std::max(highest - lowest, least_range * std::abs(highest));
    const double length = samples_.back().at - samples_.front().at;
    for (double grain = 12 / static_cast<double>(capacity_); samples_.size() > capacity_ * 2 / 3; grain *= 2)
        average_neighbours(samples_, grain * length, grain * range);
}

} // namespace canvolt::health
