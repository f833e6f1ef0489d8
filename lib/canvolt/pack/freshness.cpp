#include "canvolt/pack/freshness.hpp"

#include <bit>
#include <utility>

namespace canvolt {
namespace {

/// CAN repeats a frame at once if its last bit was disturbed. Such a gap is no period.
constexpr Duration longest_repeat = 2ms;

} // namespace

void Arrivals::note(Time time, bool is_answer, unsigned rounds) {
    if (last() != no_time && time - last() > longest_repeat)
        learn_usual_gap(rounds == 1 ? time - last() : (time - last()) / rounds);
    Presence::note(time);
    if (is_answer)
        return;
    const bool has_hidden_frames = std::exchange(has_surplus_answer_, false);
    if (last_unasked_ == no_time)
        first_unasked_ = time;
    else if (time - last_unasked_ > longest_repeat && !has_hidden_frames)
        learn_steady_period(time - last_unasked_, rounds);
    last_unasked_ = std::max(last_unasked_, time);
}

/// A run of gaps shows a period no longer than its longest gap. One gap is no run: an extra frame from a
/// request that the log left out splits a period in two, and so does a late batch from a USB adapter.
void Arrivals::learn_steady_period(Duration gap, unsigned rounds) {
    const auto period = rounds == 1 ? gap : gap / rounds;
    if (steady_ > 0s && period >= steady_) {
        run_ = {};
        return;
    }
    run_ = {run_.length + gap, std::max(run_.longest, period), run_.gaps + 1};
    if (run_.gaps >= 2 && run_.length > longest_burst)
        steady_ = std::exchange(run_, {}).longest;
}

void Arrivals::learn_usual_gap(Duration gap) {
    // The longest gap is left out, since it may be the very dropout that is looked for.
    if (gap > left_out_)
        gap = std::exchange(left_out_, gap);
    if (gap == 0s) {
        usual_ = left_out_;
        return;
    }
    const auto index = std::min<std::size_t>(std::bit_width(static_cast<std::uint64_t>(gap.count()) >> 14),
                                             octaves_.size() - 1);
    auto& octave = octaves_[index];
    // A moving mean saves a division for each frame.
    constexpr std::uint32_t window = 16;
    const float error = static_cast<float>(gap.count()) - octave.mean_us;
    octave.mean_us += ++octave.count < window ? error / static_cast<float>(octave.count) : error / window;
    ++counted_gaps_;
    if (index != usual_octave_) {
        usual_octave_ = octaves_.size() - 1;
        for (std::uint64_t reached = 0; 5 * (reached += octaves_[usual_octave_].count) <= counted_gaps_;)
            --usual_octave_;
    }
    usual_ = Duration{static_cast<std::int64_t>(octaves_[usual_octave_].mean_us)};
}

} // namespace canvolt
