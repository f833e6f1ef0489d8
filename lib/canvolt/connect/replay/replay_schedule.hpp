#pragma once

#include "canvolt/support/time.hpp"

namespace canvolt {

struct Timing {
    double speed = 1;
    /// Longer pauses are left out.
    std::optional<Duration> skip_gaps{};
    /// In place of the log's times.
    std::optional<Duration> gap{};
};

/// When each frame of a replay is due, counted from its start. Each answer comes from the log's times and not
/// from when the last frame went out, so lateness does not build up.
class Schedule {
public:
    static constexpr Duration default_gap = 1ms;

    explicit Schedule(const Timing& timing) : timing_{timing} {}

    Duration next(Time logged);
    /// The next frame is the first of another pass.
    void start_over() { latest_ = no_time; }

private:
    Timing timing_;
    /// In the log's time.
    std::optional<Duration> position_;
    Time latest_ = no_time;
};

} // namespace canvolt
