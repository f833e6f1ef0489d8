#pragma once

#include "canvolt/pack/device_state.hpp"

#include <functional>

namespace canvolt {

using CountsToVolts = std::function<std::optional<Decimal>(std::int64_t counts)>;

/// All of a device's values in one record: the newest of each key, and lists such as `alarms` united across
/// messages. Its time is when the device was last heard, and a value that was stale by then is null. `stale`
/// names the messages that are stale `now`. Counts whose scale is known come in volts too, and `add_derived`
/// gives the last keys.
Record merged_reading(const DeviceState& state, const TapAligner& taps, Time now,
                      const CountsToVolts& to_volts);

} // namespace canvolt
