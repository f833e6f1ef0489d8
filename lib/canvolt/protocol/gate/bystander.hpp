#pragma once

// What a family tells the gate about its devices, for when they are not the ones that a frame is meant for.

#include "canvolt/can/frame.hpp"
#include "canvolt/record/device.hpp"

#include <functional>
#include <vector>

namespace canvolt {

/// What a device would do on hearing a frame, under the least forgiving reading of its document.
struct SideEffect {
    /// With no parts, any of the family's devices.
    Address device;
    /// What the device uses the identifier for, if the frame would change it; empty if it would not.
    std::string_view changing_use{};
    /// What it would send. Measurements are left at whatever value would do the most harm.
    std::vector<Frame> replies{};
};

/// How to tell whether a device is on the bus.
struct PresenceProbe {
    /// Whether the device sends on this identifier.
    std::function<bool(CanId)> is_tx_id;
    /// Each makes it speak and changes nothing; the best comes first. None for a device that always talks.
    std::vector<Frame> questions{};
    /// How long it may wait on purpose before it answers.
    Duration reply_delay{};
};

} // namespace canvolt
