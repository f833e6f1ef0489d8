#pragma once

// A bystander is a device that hears a frame that is meant for another. Each family describes its devices to
// the gate in these terms.

#include "canvolt/can/frame.hpp"
#include "canvolt/record/device.hpp"

#include <functional>
#include <vector>

namespace canvolt {

/// What a device would do on hearing a frame. Where its document is unclear, assume the most harmful reading.
struct SideEffect {
    /// An address with no parts means any of the family's devices.
    Address device;
    /// If the frame would change the device: what it uses the identifier for, as in "its commands". Else empty.
    std::string_view changing_use{};
    /// The frames that it would send in reply. A measured value is set to whatever would do the most harm.
    std::vector<Frame> replies{};
};

/// How to tell whether a device is on the bus.
struct PresenceProbe {
    /// Whether the device sends on this identifier.
    std::function<bool(CanId)> is_tx_id;
    /// Requests that make it reply and change nothing, the best first. None for a device that always sends.
    std::vector<Frame> questions{};
    /// How long it may wait on purpose before it replies.
    Duration reply_delay{};
};

} // namespace canvolt
