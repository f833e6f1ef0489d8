#include "canvolt/logwrite/flight_recorder.hpp"

#include "canvolt/support/error.hpp"

namespace canvolt {

void FlightRecorder::add(const Frame& frame, Time time) {
    if (time == no_time)
        fail(Status::usage, "--around-alarm needs a log with times");
    if (time <= keep_until_)
        return keep_(frame);
    if (recent_.size() == most_frames) {
        last_crowded_out_ = recent_.front().time;
        recent_.pop_front();
    }
    recent_.push_back({frame, time});
    while (recent_.front().time < time - before_)
        recent_.pop_front();
}

bool FlightRecorder::trigger(Time time) {
    if (time == no_time)
        return true;
    for (; !recent_.empty(); recent_.pop_front()) {
        if (recent_.front().time >= time - before_)
            keep_(recent_.front().frame);
    }
    keep_until_ = time + after_;
    return last_crowded_out_ < time - before_;
}

} // namespace canvolt
