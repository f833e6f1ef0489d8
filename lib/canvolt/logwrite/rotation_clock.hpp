#pragma once

#include "canvolt/support/time.hpp"

#include <algorithm>
#include <utility>

namespace canvolt {

/// Tells when a log is to go on in a new file: at each multiple of a period on the log's own clock.
class RotationClock {
public:
    /// `first` and `last` are the times in the file that is being continued, if any.
    RotationClock(Duration period, bool is_live, Time first, Time last)
        : period_{period}, is_live_{is_live},
          period_end_{first == no_time ? no_time : end_of_period(first)}, latest_{last} {}

    /// Whether a frame of this time belongs in a new file. It must see every frame.
    bool starts_new_file(Time time) {
        // Within a converted log, times may go back and forth between buses.
        const bool was_set_back = (std::exchange(is_first_, false) || is_live_) && time + disorder < latest_;
        latest_ = std::max(latest_, time);
        if (time < period_end_ && !was_set_back)
            return false;
        latest_ = time;
        return std::exchange(period_end_, end_of_period(time)) != no_time;
    }

private:
    /// Frames of several buses are out of order by less than this. A larger step back means that the clock was
    /// set, and waiting for the end of the period could then take years.
    static constexpr Duration disorder = 2s;

    [[nodiscard]] Time end_of_period(Time time) const {
        return time - time.time_since_epoch() % period_ + period_;
    }

    Duration period_;
    bool is_live_;
    bool is_first_ = true;
    Time period_end_;
    Time latest_;
};

} // namespace canvolt
