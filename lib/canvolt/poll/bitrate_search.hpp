#pragma once

#include "canvolt/poll/scanner.hpp"

namespace canvolt {

/// Sets the link to the rate at which devices talk or answer. If there is none, it puts the link back and
/// returns false. Nothing is sent before every rate has been silent, and nothing at all by a passive scanner.
bool find_bitrate(Scanner& scanner);

} // namespace canvolt
