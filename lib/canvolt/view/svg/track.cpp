#include "canvolt/view/svg/track.hpp"

#include <algorithm>
#include <cmath>

namespace canvolt {
namespace {

Track::Slot united(Track::Slot first, Track::Slot second) {
    if (first.empty() || second.empty())
        return first.empty() ? second : first;
    return {std::min(first.low, second.low), std::max(first.high, second.high)};
}

} // namespace

void Track::cover(Duration end) {
    for (; end >= width_ * std::int64_t{slot_count}; width_ *= 2) {
        for (std::size_t index = 0; index < slot_count; ++index)
            slots_[index] = index < slot_count / 2 ? united(slots_[2 * index], slots_[2 * index + 1]) : Slot{};
    }
}

void Track::add(Duration at, double value) {
    cover(at);
    auto& slot = slots_[static_cast<std::size_t>(at / width_)];
    slot = united(slot, {value, value});
}

void Track::add_line(Duration from, double from_value, Duration at, double value) {
    add(at, value);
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

std::vector<Track::Run> Track::runs() const {
    Run all;
    std::vector<std::size_t> pauses{1};
    for (std::size_t index = 0; index < slot_count; ++index) {
        if (slots_[index].empty())
            continue;
        if (!all.empty())
            pauses.push_back(index - all.back().first);
        all.emplace_back(index, slots_[index]);
    }
    // The upper quartile, since a burst's frames can fall into neighbouring slots.
    std::ranges::sort(pauses);
    const auto longest_pause = 3 * pauses[(pauses.size() - 1) * 3 / 4];

    std::vector<Run> runs;
    for (const auto& entry : all) {
        if (runs.empty() || entry.first - runs.back().back().first > longest_pause)
            runs.emplace_back();
        runs.back().push_back(entry);
    }
    return runs;
}

} // namespace canvolt
