#pragma once

#include "canvolt/record/record.hpp"

namespace canvolt {

/// An `event` record as a line for people, with a local date and a duration in words.
std::string to_event_line(const Record& event);

} // namespace canvolt
