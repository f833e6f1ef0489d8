#pragma once

// What a module makes of frames that may be meant for someone else.

#include "canvolt/family/maxwell/identifiers.hpp"
#include "canvolt/protocol/gate/bystander.hpp"

#include <optional>

namespace canvolt::maxwell {

std::optional<SideEffect> module_side_effect(const Nodes& nodes, const Frame& frame);
PresenceProbe module_presence_probe(const Nodes& nodes, Address device);

} // namespace canvolt::maxwell
