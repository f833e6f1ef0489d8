#pragma once

#include "canvolt/check/run_check.hpp"
#include "canvolt/commission/rack/rack_bus.hpp"

namespace canvolt {

/// `common` and what the rack file asks of each slot.
Criteria criteria_of(const Rack& rack, Criteria common, bool can_ask);

/// Some settings take half a minute to show, so `apply` does not compare them a second time.
enum class SettingsCheck : std::uint8_t { compare, just_confirmed };

/// Checks the rack on a bus that is open already.
CheckResult check_rack_on(RackBus& bus, const Rack& rack, CheckOptions options, SettingsCheck settings);

/// Passes only if a live bus or a log shows exactly the rack's modules, in their slots, as the file states
/// them.
CheckResult check_rack(const Source& source, const ConnectOptions& connect, const Families& families,
                       const Rack& rack, const Criteria& common, const CheckOptions& options);

/// A serial adapter, and an interface that is down, cannot be opened without a bit rate. They get the rack's.
ConnectOptions with_rate_of(const Rack& rack, const Source& source, ConnectOptions connect);

} // namespace canvolt
