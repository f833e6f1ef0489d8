#pragma once

#include "canvolt/can/bus.hpp"
#include "canvolt/canvolt.hpp"

namespace canvolt::api {

/// A program's own `Transport` as the bus that a session talks on.
class TransportBus final : public canvolt::Bus {
public:
    /// `rate` is the one that the program says its controller has now.
    TransportBus(Transport& transport, std::optional<Bitrate> rate) : transport_{transport}, rate_{rate} {}

    [[nodiscard]] std::string_view name() const override { return name_; }
    [[nodiscard]] Time now() const override { return steady_time(); }
    void send(const canvolt::Frame& frame) override;
    bool receive(canvolt::Frame& frame, Time deadline) override;

    [[nodiscard]] std::optional<Link> link() const override;
    void require_link_control() const override;
    void set_link(const Link& link) override;

    /// Frames that came between two calls would be stamped with the present time, and pass for fresh ones.
    void discard_waiting_frames();

private:
    Transport& transport_;
    std::optional<Bitrate> rate_;
    std::string_view name_ = bus_name("transport");
};

} // namespace canvolt::api
