#include "canvolt/connect/replay/replay_schedule.hpp"

#include <algorithm>

namespace canvolt {

Duration Schedule::next(Time logged) {
    auto step = timing_.gap.value_or(default_gap);
    if (!timing_.gap && logged != no_time && latest_ != no_time) {
        step = logged - latest_;
        // Frames of several buses can be a little out of order. A large step back is where logs were joined.
        if (step < 0s && step > -1s)
            logged = latest_;
        step = std::max(step, 0us);
        step = timing_.skip_gaps && step > *timing_.skip_gaps ? 0s : step;
    }
    latest_ = logged;
    constexpr Duration longest = 24h * 36'500;
    position_ = position_ ? std::min(*position_ + step, longest) : 0s;
    return Duration{static_cast<std::int64_t>(static_cast<double>(position_->count()) / timing_.speed)};
}

} // namespace canvolt
