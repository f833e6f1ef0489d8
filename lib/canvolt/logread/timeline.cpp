#include "canvolt/logread/timeline.hpp"

#include <algorithm>
#include <utility>

namespace canvolt {
namespace {

/// Keeps sums of stamps far from overflow.
constexpr Duration longest_log = 24h * 36'500;

} // namespace

void Timeline::GapEvidence::observe(Duration stamp) {
    steps_back_ += stamp < last_ ? 1 : 0;
    below_largest_ += stamp < largest_ ? 1 : 0;
    changes_ += observed_ > 1 && stamp != last_ ? 1 : 0;
    ++observed_;
    last_ = stamp;
    largest_ = std::max(largest_, stamp);
}

bool Timeline::GapEvidence::shows_gaps() const {
    // Random gaps get smaller every second time; times from two interfaces now and then.
    const bool often = steps_back_ > 0 && steps_back_ * 6 >= observed_;
    // Within a burst the gaps can be equal, and only the pause before it stands out.
    const bool in_bursts = steps_back_ >= 3 && steps_back_ * 64 >= observed_ && below_largest_ * 2 > observed_;
    return often || in_bursts;
}

bool Timeline::GapEvidence::shows_equal_gaps() const {
    return observed_ >= 8 && changes_ == 0 && last_ > 0s;
}

bool Timeline::GapEvidence::is_enough() const {
    return observed_ >= 256;
}

Timeline::Timeline(Lines& lines)
    : lines_{lines}, mode_{lines.options().gaps.value_or(false) ? Mode::gaps : Mode::absolute} {}

void Timeline::start_at(Time origin, Duration near) {
    origin_ = origin;
    last_stamp_ = near;
    sum_ = usual_step_ = 0s;
    has_started_ = has_wrapped_ = false;
}

void Timeline::count_gaps(bool gaps) {
    mode_ = lines_.options().gaps.value_or(gaps) ? Mode::gaps : Mode::absolute;
    usual_step_ = 0s;
}

void Timeline::suspect_gaps(const std::vector<Duration>& ahead) {
    if (lines_.options().gaps)
        return;
    mode_ = Mode::weighing;
    usual_step_ = 0s;
    for (; observed_ahead_ < ahead.size() && !evidence_.is_enough(); ++observed_ahead_)
        evidence_.observe(ahead[observed_ahead_]);
    if (evidence_.shows_gaps() || evidence_.shows_equal_gaps())
        take_as_gaps();
}

void Timeline::wrap_every(Duration period) {
    periods_ = {period};
    is_counter_ = false;
    usual_step_ = 0s;
}

void Timeline::wrap_as_counter() {
    // Serial adapters count milliseconds to a minute or in 16 bits; the others have 32 bits.
    constexpr std::int64_t ticks = std::int64_t{1} << 32;
    periods_ = {60s, 65'536ms, ticks * 1us, ticks * 10us, ticks * 100us, ticks * 1ms};
    is_counter_ = true;
    usual_step_ = 0s;
}

Time Timeline::time_with_care(Duration stamp) {
    if (mode_ == Mode::weighing)
        weigh(stamp);
    if (mode_ == Mode::absolute) {
        follow_wrap(stamp);
        usual_step_ = periods_.empty() ? Duration::max() : periods_.front() / 2;
    } else {
        sum_ = std::min(sum_ + std::max<Duration>(stamp, 0s), longest_log);
    }
    last_stamp_ = stamp;
    if (mode_ == Mode::gaps)
        return origin_ + sum_;
    if (!std::exchange(has_started_, true) && origin_ + stamp < Time{}) {
        origin_ = Time{-stamp};
        lines_.note("its times are negative, so they are counted from the first");
    }
    return origin_ + stamp;
}

void Timeline::weigh(Duration stamp) {
    if (observed_ahead_ > 0)
        --observed_ahead_;
    else
        evidence_.observe(stamp);
    if (evidence_.shows_gaps() || (evidence_.is_enough() && evidence_.shows_equal_gaps()))
        take_as_gaps();
    else if (evidence_.is_enough())
        mode_ = Mode::absolute;
}

void Timeline::take_as_gaps() {
    mode_ = Mode::gaps;
    lines_.note(
        "its times are taken as gaps between frames; if they are not, add ,times=absolute to the file's "
        "name");
}

void Timeline::follow_wrap(Duration stamp) {
    const auto fall = last_stamp_ - stamp;
    for (const auto period : periods_) {
        // A counter that falls from elsewhere than its top was reset, which is a step of the clock.
        const auto least_fall = is_counter_ ? period - period / 16 : period / 2;
        const bool could_wrap = (has_started_ || !is_counter_) && last_stamp_ < period;
        if (could_wrap && fall > least_fall && fall <= period && origin_ < Time{} + 2 * longest_log) {
            origin_ += period;
            has_wrapped_ = true;
            if (is_counter_)
                lines_.note("its time counter overflows, so canvolt keeps counting past the overflow");
            return;
        }
        // A frame from just before the wrap may be logged just after it.
        if (has_wrapped_ && -fall < period && period + fall < std::min<Duration>(period / 16, 1s)) {
            origin_ -= period;
            has_wrapped_ = false;
            return;
        }
    }
}

} // namespace canvolt
