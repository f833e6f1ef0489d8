#pragma once

#include "canvolt/can/bus.hpp"

namespace canvolt {

/// How a bit is divided, in the kernel's terms. A driver with a fixed list of rates leaves all of it 0.
struct BitTiming {
    /// In tenths of a percent.
    std::uint32_t sample_point = 0;
    std::uint32_t quantum_ns = 0;
    std::uint32_t propagation = 0;
    std::uint32_t phase_1 = 0;
    std::uint32_t phase_2 = 0;
    std::uint32_t jump_width = 0;
};

/// The bit rates that a controller can make: its clock, divided by a prescaler and by the time quanta in a bit.
struct RateDivider {
    std::uint32_t clock_hz = 0;
    std::uint32_t least_quanta = 0;
    std::uint32_t most_quanta = 0;
    std::uint32_t least_prescaler = 0;
    std::uint32_t most_prescaler = 0;
    std::uint32_t prescaler_step = 1;

    /// Whether the kernel, asked for `wanted`, can do no better than `actual`. At 8 MHz, 296296 is its 300k.
    [[nodiscard]] bool is_nearest(Bitrate actual, Bitrate wanted) const;
};

/// What the kernel knows of a SocketCAN interface at one moment.
struct LinkStatus {
    /// `can`, `vcan` or `vxcan`; empty for a serial adapter before Linux 6.0.
    std::string kind;
    /// Absent for a virtual interface. The rate is 0 if the kernel has none. If it is the controller's nearest
    /// to a standard rate, it is given as that rate.
    std::optional<Link> link;
    BitTiming timing;
    Bitrate real_rate;
    RateDivider divider;
    /// A serial adapter behind the kernel's slcan driver, which knows nothing about the firmware. An echo then
    /// only means that the serial port has taken the frame.
    bool is_serial = false;
    /// The adapter may run at a rate that was set behind the kernel's back, as by `slcand -s5`.
    bool hides_its_rate = false;
    bool bus_off = false;
    /// How soon it comes back from bus-off by itself; 0 for never.
    Duration restart_delay{};
    /// Up, but with nothing at the other end, like a vxcan whose peer is down.
    bool lacks_carrier = false;
    std::uint32_t carrier_losses = 0;
    /// The driver's counts, for all sockets together.
    std::uint64_t frames_sent = 0;
    std::uint64_t frames_dropped_unsent = 0;

    [[nodiscard]] bool runs_at(Bitrate rate) const { return divider.is_nearest(real_rate, rate); }
};

/// All is empty for an interface that does not exist.
LinkStatus status_of(const std::string& interface);

} // namespace canvolt
