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

/// What the kernel knows of a SocketCAN interface at one moment.
struct LinkStatus {
    /// `can`, `vcan` or `vxcan`; empty for a serial adapter before Linux 6.0.
    std::string kind;
    /// Absent for a virtual interface. The rate is 0 if the kernel has none.
    std::optional<Link> link;
    BitTiming timing;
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
};

/// All is empty for an interface that does not exist.
LinkStatus status_of(const std::string& interface);

} // namespace canvolt
