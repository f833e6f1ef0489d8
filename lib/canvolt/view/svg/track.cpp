#include "canvolt/view/svg/track.hpp"

#include <algorithm>
#include <cmath>

namespace canvolt {
namespace {

Track::Slot united(Track::Slot first, Track::Slot second) {
    if (first.empty() || second.empty())
        return first.empty() ? second : first;
    return {std::min(first.low, second.low), std::max(first.high, second.high),
            first.follows_gap || second.follows_gap};
}

} // namespace

void Track::cover(Duration end) {
    for (; end >= width_ * std::int64_t{slot_count}; width_ *= 2) {
        for (std::size_t index = 0; index < slot_count; ++index)
            slots_[index] = index < slot_count / 2 ? united(slots_[2 * index], slots_[2 * index + 1]) : Slot{};
    }
}

void Track::add(Duration at, double value, bool follows_gap) {
    cover(at);
    auto& slot = slots_[static_cast<std::size_t>(at / width_)];
    const bool was_empty = slot.empty();
    slot.low = was_empty ? value : std::min(slot.low, value);
    slot.high = was_empty ? value : std::max(slot.high, value);
    slot.follows_gap |= follows_gap;
}

void Track::add_line(Duration from, double from_value, Duration at, double value) {
    add(at, value);
    if (at - from <= width_) // as nearly always in a long log, no slot lies between the two
        return;
    for (auto slot = from / width_ + 1; slot < at / width_; ++slot) {
        const auto middle = width_ * slot + width_ / 2;
        add(middle, std::lerp(from_value, value, seconds(middle - from) / seconds(at - from)));
    }
}

Track::Slot Track::extremes() const {
    Slot all;
    for (const auto slot : slots_)
        all = united(all, slot);
    return all;
}

std::vector<Track::Run> Track::split_into_runs(bool at_empty_slots) const {
    std::vector<Run> runs;
    for (std::size_t index = 0; index < slot_count; ++index) {
        if (slots_[index].empty())
            continue;
        if (runs.empty() || slots_[index].follows_gap || (at_empty_slots && slots_[index - 1].empty()))
            runs.emplace_back();
        runs.back().emplace_back(index, slots_[index]);
    }
    return runs;
}

} // namespace canvolt
