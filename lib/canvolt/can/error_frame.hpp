#pragma once

#include "canvolt/can/frame.hpp"

#include <functional>
#include <optional>

namespace canvolt {

/// What a kernel error frame reports, as names such as `no_acknowledgement` and `bus_off`.
void for_each_error_name(const Frame& frame, const std::function<void(std::string_view)>& visit);

/// Whether the frame reports a fault, and not only lost arbitration or a return to normal.
bool reports_fault(const Frame& frame);
bool reports_bus_off(const Frame& frame);
/// Whether a controller says that it had no room for one frame or more.
bool reports_overrun(const Frame& frame);

struct ErrorCounters {
    std::uint8_t transmit;
    std::uint8_t receive;
};
std::optional<ErrorCounters> error_counters(const Frame& frame);

/// An error frame that says no more than "an error on the bus", which is all that most log formats keep.
Frame bus_error_frame();
/// `20000004#0001000000000000`, as a controller reports an overrun.
Frame overrun_frame();

} // namespace canvolt
