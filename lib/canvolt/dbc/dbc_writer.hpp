#pragma once

#include "canvolt/family/registry.hpp"
#include "canvolt/layout/placement.hpp"
#include "canvolt/support/io/output.hpp"

namespace canvolt {

/// A DBC file of these messages. Each signal's comment names its device, message and key in decode's output;
/// each message's comment names what DBC cannot express. An identifier that two families use goes to the first.
std::string to_dbc(std::span<const Placement> placements, const Families& families, const Notify& notify);

} // namespace canvolt
