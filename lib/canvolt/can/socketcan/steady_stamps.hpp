#pragma once

#include "canvolt/support/time.hpp"

#include <algorithm>

namespace canvolt {

/// Turns the stamps of live frames, which follow the wall clock, into `steady_time`, for measuring spans.
/// A frame that was waiting while the clock was set gets a time between the frame before it and now.
class SteadyStamps {
public:
    Time of(Time stamp) { return of(stamp, wall_time(), steady_time()); }
    Time of(Time stamp, Time wall_now, Time steady_now) {
        return latest_ = std::max(latest_, steady_now - std::max(wall_now - stamp, 0us));
    }
    /// No frame is waiting, so whichever comes next is from after `now`.
    void note_idle(Time now) { latest_ = now; }

private:
    Time latest_ = steady_time();
};

} // namespace canvolt
