#pragma once

#include "canvolt/sim/sim_bus.hpp"

namespace canvolt {

/// Runs the bench in real time on another bus, whose nodes take the place of the host. `keep_going` is called
/// at least ten times a second.
void serve(SimBus& simulator, Bus& outside, const Notify& notify, const std::function<bool()>& keep_going);

} // namespace canvolt
