#pragma once

#include <string>

namespace canvolt {

/// False only for a vcan from which no rule of the kernel's gateway (cangw) leads to anything but other such
/// vcans. What is behind a vxcan cannot be seen from here, so it counts as hardware.
bool can_lead_to_hardware(const std::string& interface);

} // namespace canvolt
