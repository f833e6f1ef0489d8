#pragma once

#include "canvolt/commission/rack/inventory.hpp"

namespace canvolt {

/// Fills the slots of a family whose new modules all have one address. It asks the user for one module after
/// the other, in slot order. It stops at a wrong module or when none comes, and returns the findings.
std::vector<Finding> admit_newcomers(RackBus& bus, const Rack& rack, const Family& family, Inventory& inventory,
                                     const ApplyOptions& options, const OnChange& report);

} // namespace canvolt
