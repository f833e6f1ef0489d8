#include "canvolt/check/values/spread_filter.hpp"

#include <cmath>
#include <limits>
#include <numeric>

namespace canvolt {

void SpreadFilter::note_offsets(std::span<const std::int64_t> counts) {
    offsets_.resize(counts.size());
    const auto mean = static_cast<float>(std::accumulate(counts.begin(), counts.end(), std::int64_t{0})) /
                      static_cast<float>(counts.size());
    for (std::size_t index = 0; index < counts.size(); ++index) {
        auto& [recent, lowest, highest] = offsets_[index];
        const float offset = static_cast<float>(counts[index]) - mean;
        const float median = std::clamp(offset, std::min(recent[0], recent[1]), std::max(recent[0], recent[1]));
        recent = {recent[1], offset};
        lowest = rounds_ <= recent_spreads_.size() ? median : std::min(lowest, median);
        highest = rounds_ <= recent_spreads_.size() ? median : std::max(highest, median);
    }
}

std::int64_t SpreadFilter::take(std::span<const std::int64_t> counts, Decimal certain, Time time) {
    const auto [lowest, highest] = std::ranges::minmax(counts);
    const auto spread = highest - lowest;
    const auto sample = [&](std::int64_t count) { return TimedValue{{count, certain.decimals}, time}; };
    if (++rounds_ == 1)
        recent_spreads_.fill(spread);
    std::shift_left(recent_spreads_.begin(), recent_spreads_.end(), 1);
    recent_spreads_.back() = spread;
    note_offsets(counts);

    const auto lasting = std::ranges::min(recent_spreads_);
    if (rounds_ == 1 || spread < narrowest_.value.count)
        narrowest_ = sample(spread);
    if (rounds_ == 1 || certain.count > widest_certain_.value.count)
        widest_certain_ = sample(certain.count);
    // Until there are three rounds, the narrowest is all that has lasted.
    if (rounds_ <= recent_spreads_.size() || lasting > widest_lasting_.value.count)
        widest_lasting_ = rounds_ <= recent_spreads_.size() ? narrowest_ : sample(lasting);
    return std::max(lasting, certain.count);
}

/// Ripple widens the spread in every round, but it puts many cells above the mean for a while and then below
/// it. A weak cell stays on its side.
bool SpreadFilter::shows_ripple() const {
    const auto swing = static_cast<float>(widest_lasting_.value.count) / 5;
    const auto swinging = std::ranges::count_if(offsets_, [swing](const Offset& offset) {
        return offset.lowest < 0 && offset.highest > 0 && offset.highest - offset.lowest > swing;
    });
    return 3 * swinging > std::ssize(offsets_);
}

ValueRange SpreadFilter::range() const {
    if (rounds_ == 0)
        return {};
    auto widest = widest_lasting_;
    if (shows_ripple()) {
        // Each cell's true offset is in the middle half of its swing, even if the run saw only part of a beat.
        float highest = std::numeric_limits<float>::lowest();
        float lowest = std::numeric_limits<float>::max();
        for (const auto& offset : offsets_) {
            highest = std::max(highest, std::lerp(offset.lowest, offset.highest, 0.25F));
            lowest = std::min(lowest, std::lerp(offset.lowest, offset.highest, 0.75F));
        }
        widest.value.count = std::min<std::int64_t>(widest.value.count, std::llround(highest - lowest));
    }
    widest = widest_certain_.value.count > widest.value.count ? widest_certain_ : widest;
    return {narrowest_.value.count < widest.value.count ? narrowest_ : widest, widest};
}

} // namespace canvolt
