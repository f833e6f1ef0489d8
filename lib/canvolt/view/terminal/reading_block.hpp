#pragma once

#include "canvolt/record/record.hpp"

namespace canvolt {

/// One device's reading for a person: a heading, its values in columns with their units, its cells in rows,
/// and last its alarms. Lines end in a newline, and are no wider than `columns` where their words allow.
std::string to_block(const Record& reading, std::size_t columns);

} // namespace canvolt
