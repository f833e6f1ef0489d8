#pragma once

#include "canvolt/can/frame_source.hpp"
#include "canvolt/support/io/input.hpp"

namespace canvolt {

/// Frames that were on a bus and did not arrive.
struct Loss {
    enum class Place : std::uint8_t {
        kernel,
        /// It reports an overrun by an error frame, and does not say of how many frames.
        controller,
        serial_line,
        /// Nobody knows how many frames passed meanwhile.
        unplugged_adapter,
    };

    std::string_view bus;
    Place place;
    std::uint64_t count = 1;
};

/// "lost 3 frames of can0 in the kernel"
std::string to_string(const Loss& loss);

/// What a listener wants to know besides frames.
struct ListenerEvents {
    WhileIdle while_idle;
    std::function<void(const Loss&)> frames_lost;
    /// `words` complete a sentence that starts with the interface's name: "went down", "is back".
    std::function<void(std::string_view interface, std::string_view words)> link_changed;
};

} // namespace canvolt
