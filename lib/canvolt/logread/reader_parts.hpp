#pragma once

// What the readers of text and of binary formats share.

#include "canvolt/can/frame_text.hpp"

namespace canvolt {

/// Sets the length of a classic or FD frame from its length code.
Flaw set_length_code(Frame& frame, std::optional<std::uint64_t> code);
/// Sets the length from a count of bytes. More than eight make it an FD frame.
Flaw set_length(Frame& frame, std::optional<std::uint64_t> count);
/// Copies as many bytes as the frame's length says, with zeros for those that `bytes` lacks.
void set_data(Frame& frame, std::string_view bytes);
/// Makes it a plain error frame, keeping its time and bus.
void make_error(Frame& frame);

constexpr std::uint8_t fd_flags(bool rate_switch, bool error_passive) {
    return static_cast<std::uint8_t>((rate_switch ? 1 : 0) | (error_passive ? 2 : 0));
}

} // namespace canvolt
