#include "canvolt/check/twin_signs.hpp"

#include <algorithm>
#include <cstdlib>
#include <span>
#include <utility>

namespace canvolt {
namespace {

/// One repeat can be the same frame twice.
constexpr int frozen_repeats = 2;
/// A module that restarts may count through values that it has just had, but only once.
constexpr int frozen_returns = 8;

/// Of the full scale. Reversing 700 A moves a Maxwell module this far, through its 18 mΩ.
constexpr double largest_step = 0.2;
/// Of the full scale, in a second. That is 400 A on the same module, and more adds to `largest_step`.
constexpr double fastest_change = 0.05;
/// Well above a converter's noise.
constexpr std::int64_t least_counts = 10;
/// Neither a load nor a logger's delays keep time with a device's frames for this long.
constexpr int uneven_frames_of_twins = 6;
/// A USB adapter hands frames over in batches, at most this far apart.
constexpr Duration longest_batch = 120ms;
constexpr Duration stamp_jitter = 3ms;

/// As shares of the value: how far two levels are apart in each frame and on average, and a step of both.
constexpr double least_distance = 0.015;
constexpr double least_mean_distance = 0.04;
constexpr double least_common_step = 0.005;
/// Ripple that is only nearly in time with the frames dies down and swells again within fewer frames.
constexpr int frames_of_parallel_series = 40;
constexpr int common_steps_of_twins = 2;

std::int64_t least_change_of(std::int64_t value) {
    return std::max(value / 100, least_counts);
}

/// Batches that are 40 ms apart turn a period of 100 ms into gaps of 80 and 120 ms.
bool may_be_batches(Duration shortest, Duration longest) {
    const auto batch = longest - shortest;
    const auto rest = shortest % batch;
    return batch <= longest_batch && std::min(rest, batch - rest) <= stamp_jitter * (1 + shortest / batch);
}

} // namespace

bool Suspicion::note(bool shows) {
    constexpr int weight = 4;
    constexpr int enough = 7 * weight;
    level_ = std::clamp(level_ + (shows ? weight : -1), 0, enough);
    return level_ == enough;
}

LiveCountWatch::Verdict LiveCountWatch::note(std::int64_t count, bool is_repeat) {
    repeats_ = count == recent_.back() ? std::min(repeats_ + 1, frozen_repeats) : 0;
    if (is_repeat && repeats_ == 1)
        return Verdict::fine;
    returns_ = std::ranges::count(recent_, count) > 0 ? std::min(returns_ + 1, frozen_returns) : 0;
    // The count goes on from an earlier frame and not from the last, so the last was somebody else's.
    const auto before = (count + 255) % 256;
    const bool has_two =
        second_series_.note(recent_.back() != before && std::ranges::count(recent_, before) > 0);
    std::shift_left(recent_.begin(), recent_.end(), 1);
    recent_.back() = count;
    if (has_two)
        return Verdict::several_senders;
    return repeats_ == frozen_repeats || returns_ == frozen_returns ? Verdict::frozen : Verdict::fine;
}

bool ParallelSeries::note(std::int64_t value, std::int64_t change) {
    const auto share = [value](std::int64_t counts) {
        return static_cast<double>(std::abs(counts)) / static_cast<double>(std::max(value, least_counts));
    };
    const auto before = std::exchange(last_change_, change);
    std::shift_right(moves_.begin(), moves_.end(), 1);
    moves_.front() = change + before;
    if ((change > 0) == (before > 0) || std::abs(change) < least_counts || share(change) < least_distance) {
        frames_ = common_steps_ = 0;
        sum_of_distances_ = 0;
        return false;
    }
    ++frames_;
    sum_of_distances_ += share(change);
    // A step is sudden, unlike the slope of a module that is being charged.
    const auto [second, first, earlier] = moves_;
    if (frames_ > std::ssize(moves_) && share(first) >= least_common_step &&
        2 * std::abs(second - first) < std::abs(first) && 2 * std::abs(earlier) < std::abs(first))
        ++common_steps_;
    return frames_ >= frames_of_parallel_series && common_steps_ >= common_steps_of_twins &&
           sum_of_distances_ >= least_mean_distance * static_cast<double>(frames_);
}

/// Devices of one period take turns, so their gaps and their values repeat after one frame of each. Evenly
/// spaced frames prove nothing, since a pulsed load can give one device the same values.
bool SeriesWatch::repeats_unevenly(std::size_t senders, std::int64_t value) const {
    const auto turn = std::span{steps_}.first(senders);
    const auto least_change = least_change_of(value);
    const auto [fall, rise] = std::ranges::minmax(turn, {}, &Step::change);
    if (std::max(-fall.change, rise.change) < least_change || fall.change >= 0 || rise.change <= 0)
        return false;
    const auto [shortest, longest] = std::ranges::minmax(turn, {}, &Step::gap);
    const auto& [gap, change] = steps_[0];
    const auto& earlier = steps_[senders];
    const auto unevenness = longest.gap - shortest.gap;
    return 4 * longest.gap > 5 * shortest.gap && !may_be_batches(shortest.gap, longest.gap) &&
           std::chrono::abs(gap - earlier.gap) <=
               (unevenness > longest_batch ? unevenness / 4 : stamp_jitter) &&
           2 * std::abs(change - earlier.change) < std::max(-fall.change, rise.change);
}

bool SeriesWatch::note(Time time, std::int64_t value, double full_scale) {
    const auto before = std::exchange(time_, time);
    const auto change = value - std::exchange(value_, value);
    if (before == no_time)
        return false;
    // Most values hardly move, and after a full turn of such steps there is nothing left to find in them.
    quiet_steps_ = std::abs(change) < least_counts ? std::min(quiet_steps_ + 1, steps_.size() + 1) : 0;
    if (quiet_steps_ > steps_.size())
        return leaps_.note(false);
    std::shift_right(steps_.begin(), steps_.end(), 1);
    steps_.front() = {std::max(time - before, 0us), change};
    const double possible = full_scale * (largest_step + fastest_change * seconds(steps_.front().gap));
    const bool leaps = leaps_.note(static_cast<double>(std::abs(change)) > possible);
    bool is_uneven = false;
    for (std::size_t senders = 2; senders <= most_senders && !is_uneven; ++senders)
        is_uneven = repeats_unevenly(senders, value);
    // A value that stands still repeats in any rhythm, such as that of a loose connector, so it adds nothing.
    const int weight = std::abs(change) >= least_change_of(value) ? 1 : 0;
    uneven_frames_ = is_uneven ? std::min(uneven_frames_ + weight, uneven_frames_of_twins) : 0;
    const bool is_parallel = parallel_.note(value, change);
    return leaps || is_parallel || uneven_frames_ == uneven_frames_of_twins;
}

} // namespace canvolt
