#pragma once

#include "canvolt/can/frame.hpp"

#include <deque>
#include <functional>

namespace canvolt {

/// Keeps only the frames around each trigger, each frame at most once.
class FlightRecorder {
public:
    /// 30 s of a full 1 Mbit/s bus.
    static constexpr std::size_t most_frames = 640'000;

    FlightRecorder(Duration before, Duration after, std::function<void(const Frame&)> keep)
        : before_{before}, after_{after}, keep_{std::move(keep)} {}

    /// `time` must be steady. A live frame's own time jumps when the system clock is set.
    void add(const Frame& frame, Time time);
    /// Returns false if the lead-up is shorter than asked for, since it had too many frames.
    bool trigger(Time time);

private:
    struct Recent {
        Frame frame;
        Time time;
    };

    Duration before_;
    Duration after_;
    std::function<void(const Frame&)> keep_;
    std::deque<Recent> recent_;
    Time keep_until_ = no_time;
    Time last_crowded_out_ = no_time;
};

} // namespace canvolt
