#pragma once

#include "canvolt/poll/scanner.hpp"
#include "canvolt/protocol/flash_request.hpp"

namespace canvolt {

/// Takes the selected devices through their bootloaders in turn, and stops at the first failure.
void flash_devices(Scanner& scanner, const Selector& selector, FlashRequest request, const OnChange& report);

} // namespace canvolt
