#pragma once

#include <string>

namespace canvolt {

/// Whether a frame sent on the interface could reach a real bus. A vcan can only do so through rules of the
/// kernel's gateway (cangw). What is behind a vxcan cannot be seen from here, so it counts as hardware.
bool can_lead_to_hardware(const std::string& interface);

} // namespace canvolt
