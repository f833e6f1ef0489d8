#pragma once

#include "canvolt/can/filter.hpp"
#include "canvolt/can/listener.hpp"

#include <vector>

namespace canvolt {

/// Listens to several interfaces, or to `any`, and sends nothing. It outlasts an interface that goes down or is
/// unplugged and comes back. It ends at `end` in `steady_time`, on a stop signal, or when `while_idle` says so.
std::unique_ptr<FrameSource> listen_to(const std::vector<FilteredName>& interfaces, Time end,
                                       ListenerEvents events);

} // namespace canvolt
