#pragma once

#include "canvolt/protocol/family.hpp"

namespace canvolt {

/// What is wrong with a device by one of its records, or by its merged reading:
///
/// - the flags under `alarms`;
/// - a state that the family counts as an alarm, such as `no_battery`;
/// - a value past the vendor's error limit whose flag is not set, as `over_voltage(by_value)`;
/// - the key of each suspect value, such as `suspect_cell_18_V`.
std::vector<std::string> active_alarms(const Record& record, const Family& family);

} // namespace canvolt
