#pragma once

#include "canvolt/can/frame.hpp"

#include <algorithm>

namespace canvolt {

/// Estimates when the frames that were handed to a serial adapter will have left it. A CANable takes frames as
/// fast as USB brings them, and silently drops those that its queue cannot hold.
class WirePacer {
public:
    /// When `frame` can be handed over without filling the queue.
    [[nodiscard]] Time ready_for(const Frame& frame, Bitrate rate) const {
        return free_at_ == no_time ? no_time : free_at_ - most_queued * wire_time(frame, rate);
    }
    /// When the channel can be closed without dropping a frame.
    [[nodiscard]] Time drained_at() const { return free_at_ == no_time ? no_time : free_at_ + time_to_leave; }

    void note_sent(const Frame& frame, Bitrate rate, Time now) {
        const auto duration = wire_time(frame, rate);
        free_at_ = std::min(std::max(free_at_, now) + duration, now + longest_queue * duration);
    }

private:
    /// Half of the shortest queue, which is Lawicel's.
    static constexpr int most_queued = 4;
    /// An adapter that answers frames is not paced. If it took this many, it sends faster than estimated.
    static constexpr int longest_queue = 32;
    /// On top of the time on the wire: for USB, and for other nodes that go first.
    static constexpr Duration time_to_leave = 30ms;

    Time free_at_ = no_time;
};

} // namespace canvolt
