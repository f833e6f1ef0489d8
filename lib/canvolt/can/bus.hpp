#pragma once

#include "canvolt/can/frame.hpp"
#include "canvolt/support/error.hpp"

#include <optional>

namespace canvolt {

/// How the host's own controller is set.
struct Link {
    Bitrate rate;
    bool listen_only = false;
    bool up = true;

    friend constexpr bool operator==(const Link&, const Link&) = default;
};

/// No other node took a frame. Whoever waits for a device to appear catches this and tries again.
class NotAcknowledged : public Error {
public:
    explicit NotAcknowledged(std::string_view bus)
        : Error{Status::no_answer,
                text("nobody on {} acknowledges frames; check the power, the wiring, the two "
                     "120 ohm terminators and the bit rate (scan --bitrate auto)",
                     bus)} {}
};

/// The controller or the adapter cannot run at a bit rate. A search skips that rate.
class UnsupportedRate : public Error {
public:
    explicit UnsupportedRate(const std::string& message) : Error{Status::io, message} {}
};

/// What a bus says before it opens in normal mode, when it was asked to listen only.
inline std::string no_listen_only_warning(std::string_view adapter) {
    return text("{} has no listen-only mode that is known to work, so trying bit rates will disturb a running "
                "bus; to avoid that, state the rate with --bitrate RATE",
                adapter);
}

/// A CAN bus with its clock. Procedures know no other time, so they run unchanged on hardware, on a trace and
/// on the simulator in virtual time.
class Bus {
public:
    virtual ~Bus() = default;

    /// From `bus_name`.
    [[nodiscard]] virtual std::string_view name() const = 0;
    [[nodiscard]] virtual Time now() const = 0;

    /// Queues a frame. It waits while the queue is full, but not for ever.
    virtual void send(const Frame& frame) = 0;
    /// The next frame from another node. Returns false at the deadline, and may do so earlier.
    virtual bool receive(Frame& frame, Time deadline) = 0;
    /// Frames that were lost before they could be received.
    [[nodiscard]] virtual std::uint64_t dropped() const { return 0; }

    /// False if frames can be lost on their way out without an error, as in a CANable. Ask it after `close`.
    [[nodiscard]] virtual bool confirms_sending() const { return true; }

    /// Absent for a virtual interface, which has no bit rate.
    [[nodiscard]] virtual std::optional<Link> link() const { return std::nullopt; }
    /// Throws unless `set_link` is permitted.
    virtual void require_link_control() const {}
    /// Restarts the controller, which empties its transmit queue. The bus can always be heard afterwards:
    /// where listen-only mode is missing or doubtful, it warns and uses normal mode.
    virtual void set_link(const Link& /*link*/) {}

    /// Finishes what a destructor could only attempt, and throws if that fails.
    virtual void close() {}
};

} // namespace canvolt
