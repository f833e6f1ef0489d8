#pragma once

// Dates as log files state them.

#include "canvolt/support/time.hpp"

namespace canvolt {

/// In UTC, or else in the local zone.
std::optional<Time> to_time(const CalendarTime& date, bool utc);

} // namespace canvolt
