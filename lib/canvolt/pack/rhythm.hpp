#pragma once

#include "canvolt/support/time.hpp"

#include <algorithm>

namespace canvolt {

/// How often a device speaks, by which to tell a silence from a pause.
class Rhythm {
public:
    void note(Time time) {
        if (time == no_time)
            return;
        first_ = first_ == no_time ? time : first_;
        if (const auto gap = last_ == no_time ? 0us : time - last_; gap > within_a_burst) {
            total_ += gap;
            ++pauses_;
            if (gap > longest_) {
                longest_ = gap;
                longest_from_ = last_;
            }
        }
        last_ = std::max(last_, time);
    }

    [[nodiscard]] Time last() const { return last_; }
    [[nodiscard]] Duration longest() const { return longest_; }
    [[nodiscard]] Time longest_from() const { return longest_from_; }

    /// The mean of all pauses but the longest; absent until there is a rhythm.
    [[nodiscard]] std::optional<Duration> usual() const {
        if (pauses_ >= 2)
            return (total_ - longest_) / (pauses_ - 1);
        return last_ != no_time && last_ - first_ - longest_ > 5 * within_a_burst
                   ? std::optional{within_a_burst}
                   : std::nullopt;
    }

private:
    static constexpr Duration within_a_burst = 50ms;

    Time first_ = no_time;
    Time last_ = no_time;
    Duration total_{};
    std::int64_t pauses_ = 0;
    Duration longest_{};
    Time longest_from_ = no_time;
};

} // namespace canvolt
