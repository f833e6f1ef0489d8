#pragma once

// What a module makes of frames that may be meant for someone else.

#include "canvolt/family/maxwell/identifiers.hpp"
#include "canvolt/protocol/bystander.hpp"

#include <optional>

namespace canvolt::maxwell {

std::optional<Reaction> module_reaction(const Nodes& nodes, const Frame& frame);
Signs module_signs(const Nodes& nodes, Address device);

} // namespace canvolt::maxwell
