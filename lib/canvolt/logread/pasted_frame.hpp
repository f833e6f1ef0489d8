#pragma once

#include "canvolt/can/frame.hpp"

#include <optional>

namespace canvolt {

/// Reads one frame as people paste it: a line of any text log, a `cansend` command, `0x12A 01 00`, or a
/// document's `CAN ID: 0x01C Data: 0xFF 40`. Absent if the text is none of those.
std::optional<Frame> read_pasted_frame(std::string_view pasted);

} // namespace canvolt
