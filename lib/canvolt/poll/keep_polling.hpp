#pragma once

#include "canvolt/poll/scanner.hpp"

namespace canvolt {

/// Finds the selected devices and asks them for their data every `interval`, looking for newcomers now and
/// then. It outlasts a bus with nobody on it. At `end` or on a stop it puts the devices back as they were, and
/// returns.
void keep_polling(Scanner& scanner, std::span<const Selector> selectors, Duration interval, Time end = never);

} // namespace canvolt
