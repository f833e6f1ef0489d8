#include "canvolt/pack/freshness.hpp"

#include <algorithm>
#include <bit>
#include <utility>

namespace canvolt {
namespace {

/// An adapter on USB can hold frames back for a good part of this.
constexpr Duration shortest_documented_allowance = 500ms;

} // namespace

std::size_t Freshness::octave_of(Duration gap) {
    return std::min<std::size_t>(std::bit_width(static_cast<std::uint64_t>(gap.count()) >> 14),
                                 std::tuple_size_v<decltype(octaves_)> - 1);
}

void Freshness::note_gap(Duration gap) {
    ++gaps_;
    // The longest is kept apart, since it may be the very pause that is looked for.
    if (gap > longest_.length) {
        gap = std::exchange(longest_, {last_, gap}).length;
        if (gaps_ == 1)
            return;
    }
    auto& octave = octaves_[octave_of(gap)];
    // A moving mean saves a division for each frame.
    constexpr std::uint32_t window = 16;
    const float error = static_cast<float>(gap.count()) - octave.mean_us;
    octave.mean_us += ++octave.count < window ? error / static_cast<float>(octave.count) : error / window;
}

std::optional<Duration> Freshness::observed() const {
    if (gaps_ < 2)
        return gaps_ == 0 ? std::nullopt : std::optional{longest_.length};
    // Not the median, since a host may ask several times in a row and then wait.
    std::uint64_t reached = 0;
    const auto octave = std::find_if(octaves_.rbegin(), octaves_.rend() - 1,
                                     [&](const Octave& one) { return 5 * (reached += one.count) > gaps_ - 1; });
    return Duration{static_cast<std::int64_t>(octave->mean_us)};
}

Duration Freshness::allowance(std::optional<Duration> companions) const {
    const auto own = observed();
    const auto period = own ? own : companions;
    const auto by_observation =
        period ? std::max(allowance_for(*period), shortest_observed_allowance) : allowance_without_period;
    if (documented_ == 0s)
        return by_observation;
    // A log may have been replayed faster, but a device that has slowed down is no excuse.
    const auto by_document = std::max(allowance_for(documented_), shortest_documented_allowance);
    return own ? std::min(by_document, by_observation) : by_document;
}

Freshness::Pause Freshness::longest_pause(Time end) const {
    if (last_ == no_time || end == no_time || end - last_ < longest_.length)
        return longest_;
    return {last_, end - last_};
}

} // namespace canvolt
