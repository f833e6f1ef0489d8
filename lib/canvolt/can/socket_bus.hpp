#pragma once

#include "canvolt/can/bus.hpp"
#include "canvolt/can/raw_socket.hpp"

#include <deque>

namespace canvolt {

/// One SocketCAN interface, for a conversation. Whatever goes wrong with the link is an error with its next
/// step.
class SocketBus final : public Bus {
public:
    /// The link may still be down, for `set_link` to bring up.
    explicit SocketBus(const std::string& interface);

    [[nodiscard]] std::string_view name() const override { return name_; }
    [[nodiscard]] Time now() const override { return steady_time(); }

    void send(const Frame& frame) override;
    bool receive(Frame& frame, Time deadline) override;
    [[nodiscard]] std::uint64_t dropped() const override { return socket_.dropped() + overflowed_; }

    [[nodiscard]] std::optional<Link> link() const override;
    void require_link_control() const override;
    void set_link(const Link& link) override;

    /// Waits until all that was queued is on the wire.
    void close() override;

private:
    /// Returns false when there is nothing to read.
    bool read_one();
    void require_success(RawSocket::Outcome outcome) const;
    void wait_for_progress(Time since);
    [[noreturn]] void fail_as_stuck();

    RawSocket socket_;
    std::string_view name_;
    /// Read while waiting to send.
    std::deque<Frame> inbox_;
    std::uint64_t overflowed_ = 0;
    /// A write only queues. A frame is on the wire once its echo is back.
    std::uint64_t unconfirmed_ = 0;
    Time last_progress_;
    /// Some drivers never echo, so only silence, or an error frame that says so, makes a missing echo a fault.
    Time last_heard_ = no_time;
};

} // namespace canvolt
