#pragma once

#include "canvolt/can/bus.hpp"
#include "cli/source.hpp"

namespace canvolt::tools {

/// Brings an interface up at this rate.
void set_bitrate(const std::string& interface, Bitrate rate);

/// Opens an interface, the simulator or a trace, and sets the link if a rate is given.
/// With `real_time` the simulator runs no faster than a real bus would.
std::unique_ptr<Bus> open_bus(const Source& source, std::optional<Bitrate> rate, bool real_time,
                              bool may_be_down = false);

} // namespace canvolt::tools
