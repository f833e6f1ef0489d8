#pragma once

#include "canvolt/can/frame.hpp"

#include <linux/can.h>

namespace canvolt {

/// Sets all of `frame` but its time, bus and direction. A classic frame is the start of a `canfd_frame`.
void from_kernel(const canfd_frame& raw, bool fd, Frame& frame);
canfd_frame to_kernel(const Frame& frame);

} // namespace canvolt
