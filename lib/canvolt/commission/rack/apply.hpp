#pragma once

#include "canvolt/commission/rack/inventory.hpp"
#include "canvolt/commission/rack/rack_check.hpp"

namespace canvolt {

/// Makes the bus match the rack, and then checks it. Where the modules are not the rack's, the result holds the
/// mismatches, and nothing has been changed. A dry run reports the changes that it can foresee, and no check.
///
/// Every step looks at what the devices hold now, so a second run finishes one that was cut short.
CheckResult apply_rack(Scanner& scanner, const Rack& rack, const ApplyOptions& options, const OnChange& report);

/// The same for a BUS as the user names it. `changes` gets a record of each change as soon as it is made.
CheckResult apply_rack(const Source& bus, const ConnectOptions& connect, const Families& families,
                       const Rack& rack, const ApplyOptions& options, RecordSink& changes);

} // namespace canvolt
