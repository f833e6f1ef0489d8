#include "canvolt/sim/sim_bus.hpp"

#include "canvolt/support/io/signals.hpp"

namespace canvolt {
namespace {

/// A real controller's.
constexpr std::size_t queue_length = 10;

} // namespace

void SimBus::drain_host_queue(std::size_t most_left) {
    // Traffic of higher priority can keep the host off the wire for ever.
    const auto deadline = now() + 5s + bench_.faults.delay;
    while (wire_.host_backlog() > most_left && now() < deadline)
        wire_.step(deadline);
}

void SimBus::send(const Frame& frame) {
    drain_host_queue(queue_length - 1);
    if (listen_only_ || !wire_.host_is_heard() || wire_.host_backlog() >= queue_length) {
        for (const auto until = now() + 100ms; now() < until;)
            wire_.step(until);
        throw NotAcknowledged{name_};
    }
    wire_.send_from_host(frame);
}

bool SimBus::receive(Frame& frame, Time deadline) {
    // A wait without an end comes back now and then, for the caller to see a stop.
    deadline = std::min(deadline, now() + 1min);
    auto& inbox = wire_.inbox();
    while (inbox.empty() && now() < deadline) {
        const auto next = std::min(wire_.next_event(), deadline);
        if (pace_offset_ && steady_time() < next + *pace_offset_) {
            wait_until_ready({}, next + *pace_offset_);
            wire_.step(std::min(next, steady_time() - *pace_offset_));
            return false;
        }
        wire_.step(deadline);
    }
    if (inbox.empty())
        return false;
    frame = inbox.front();
    frame.bus = name_;
    inbox.pop_front();
    return true;
}

void SimBus::set_link(const Link& link) {
    drain_host_queue(0);
    wire_.restart_host();
    bench_.rate = link.rate;
    listen_only_ = link.listen_only;
}

void SimBus::close() {
    drain_host_queue(0);
    for (const auto until = now() + 5ms; now() < until;) // the last frame is still on the wire
        wire_.step(until);
}

} // namespace canvolt
