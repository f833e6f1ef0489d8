#pragma once

#include "canvolt/can/socketcan/link_status.hpp"
#include "canvolt/can/socketcan/raw_socket.hpp"
#include "canvolt/can/wire_pacer.hpp"
#include "canvolt/support/io/output.hpp"

#include <deque>

namespace canvolt {

/// One SocketCAN interface, for a conversation. Each fault of the link is an error that says what to
/// do. However the conversation ends, no frame of it stays in the transmit queue, and a link that was
/// listen-only is so again.
class SocketBus final : public Bus {
public:
    /// The link may still be down, for `set_link` to bring up.
    SocketBus(const std::string& interface, Notify notify);
    SocketBus(const SocketBus&) = delete;
    ~SocketBus() override;

    [[nodiscard]] std::string_view name() const override { return name_; }
    [[nodiscard]] Time now() const override { return steady_time(); }

    void send(const Frame& frame) override;
    bool receive(Frame& frame, Time deadline) override;
    [[nodiscard]] std::uint64_t dropped() const override { return socket_.dropped() + lost_elsewhere_; }
    [[nodiscard]] bool confirms_sending() const override { return !found_.is_serial; }

    [[nodiscard]] std::optional<Link> link() const override;
    void require_link_control() const override;
    void set_link(const Link& link) override;

    /// Waits until all that was queued is on the wire.
    void close() override;

private:
    /// Returns false when there is nothing to read.
    bool read_one();
    void note_echo();
    void require_success(RawSocket::Outcome outcome) const;

    void wait_briefly();
    void wait_until(Time time);
    void configure(Link link);
    [[nodiscard]] bool is_overdue(Time since) const;
    void account_for_missing_echoes();
    void require_none_dropped(const LinkStatus& status);
    [[noreturn]] void fail_as_stuck();

    void finish_sending();
    void leave_in_order();
    void discard_queue();

    RawSocket socket_;
    std::string_view name_;
    Notify notify_;
    LinkStatus found_;
    /// The driver's counters when the fate of every frame was last known.
    LinkStatus accounted_;
    std::uint64_t dropped_when_accounted_ = 0;
    bool is_closed_ = false;
    bool has_moved_link_ = false;
    bool has_sent_ = false;
    bool lacks_listen_only_ = false;
    /// Only for a serial adapter.
    WirePacer pacer_;

    /// Frames that came in while `send` was waiting.
    std::deque<Frame> inbox_;
    /// Frames lost in the controller, or because the inbox was full.
    std::uint64_t lost_elsewhere_ = 0;

    /// A write only queues. A frame is on the wire once its echo is back.
    std::uint64_t unconfirmed_ = 0;
    /// Frames whose failure has been reported, and that may still be queued.
    std::uint64_t stranded_ = 0;
    /// Until a node has acknowledged a frame, only one is queued at a time. Emptying the queue needs
    /// CAP_NET_ADMIN.
    bool is_acknowledged_ = false;
    Time last_progress_;
    Time last_heard_ = no_time;
};

} // namespace canvolt
