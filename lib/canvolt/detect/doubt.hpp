#pragma once

#include "canvolt/record/record.hpp"

#include <functional>

namespace canvolt {

/// A frame on a confirmed device's identifier that cannot be trusted as it is.
struct Doubt {
    enum class Kind : std::uint8_t {
        /// The device's own, but cut short or impossible.
        unreadable,
        /// The device and someone else take turns on the identifier.
        two_senders,
        /// The same, but both look like the device, so the frames of both are decoded.
        twins,
        /// Only someone else sends there.
        foreign_node,
        /// The device was confirmed so late that some of its first frames were gone.
        not_kept,
        /// The frame disproves an option of `-f`, or an assumption about the protocol.
        contradiction,
    };

    Kind kind;
    Time time;
    std::string_view bus;
    CanId id;
    Device device;
    std::string_view message;
    /// For `unreadable` and `contradiction`; a literal.
    std::string_view why{};
    /// For `unreadable`: the values that no sensor can give, as "cell_18_V=5.4200". Valid only during the call.
    std::string_view suspects{};
};

using DoubtSink = std::function<void(const Doubt&)>;

/// A sentence that names the message and the identifier, but not the device.
std::string to_string(const Doubt& doubt);

} // namespace canvolt
