#pragma once

// The compact form of a frame, as cansend takes it and candump logs it: 123#1122, 123#R, 123##1112233.

#include "canvolt/can/frame.hpp"

#include <optional>

namespace canvolt {

/// Room for the longest compact form.
constexpr std::size_t frame_text_room = 160;

char* put_frame(char* out, const Frame& frame);
std::string to_string(const Frame& frame);
std::string to_string(CanId id);

/// What is wrong with a piece of text, or null when nothing is.
using Flaw = const char*;

/// Reads 3 or 8 hex digits. Sets the identifier, and the type to data or error.
Flaw parse_identifier(std::string_view digits, Frame& frame);
/// Sets all of `frame` but its time, bus and direction.
Flaw parse_frame(std::string_view compact, Frame& frame);
std::optional<Frame> to_frame(std::string_view compact);

} // namespace canvolt
