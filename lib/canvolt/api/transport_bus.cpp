#include "canvolt/api/transport_bus.hpp"

#include "canvolt/api/conversions.hpp"

#include <algorithm>

namespace canvolt::api {
namespace {

/// A procedure recovers only from the library's own errors.
template <typename Call>
auto with_own_errors(Call call) {
    try {
        return call();
    } catch (const std::exception& error) {
        fail(Status::io, "the transport failed: {}", error.what());
    }
}

} // namespace

void TransportBus::send(const canvolt::Frame& frame) {
    Frame copy{frame.id.value, frame.id.extended, frame.length};
    std::copy_n(frame.data.begin(), copy.data.size(), copy.data.begin());
    if (!with_own_errors([&] { return transport_.send(copy); }))
        throw NotAcknowledged{name_};
}

bool TransportBus::receive(canvolt::Frame& frame, Time deadline) {
    constexpr Duration longest_wait = 1s;
    const auto start = now();
    const auto wait = std::clamp(deadline, start, start + longest_wait) - start;
    return with_own_errors([&] {
        const auto received = transport_.receive(wait);
        if (!received)
            return false;
        frame = to_internal(*received);
        frame.direction = Direction::received;
        frame.time = now();
        frame.bus = name_;
        return true;
    });
}

std::optional<Link> TransportBus::link() const {
    return rate_ ? std::optional{Link{*rate_}} : std::nullopt;
}

void TransportBus::require_link_control() const {
    // Setting the present rate again shows whether the transport could follow a device to another.
    if (!rate_ || !with_own_errors([this] { return transport_.set_bitrate(rate_->bits_per_second); }))
        fail(Status::unsupported, "the transport cannot follow a device to another bit rate; it needs "
                                  "Transport::set_bitrate, and its present rate in Options::bitrate");
}

void TransportBus::set_link(const Link& link) {
    if (link.listen_only)
        fail(Status::unsupported, "a transport has no listen-only mode");
    if (!with_own_errors([&] { return transport_.set_bitrate(link.rate.bits_per_second); }))
        fail(Status::io, "the transport cannot run at {}", to_string(link.rate));
    rate_ = link.rate;
}

void TransportBus::discard_waiting_frames() {
    // On a busy bus behind a slow driver, the queue may never be empty.
    const auto deadline = now() + 1s;
    for (canvolt::Frame stale; now() < deadline && receive(stale, no_time);) {
    }
}

} // namespace canvolt::api
