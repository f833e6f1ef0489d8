#pragma once

#include "canvolt/poll/scanner.hpp"

namespace canvolt {

/// The selected devices that can take a command. A bare family name skips devices without an address, and
/// modules that belong to a BMS. Any other device that is not `ok` is refused, unless its state is
/// `also_ready`.
std::vector<DeviceInfo> choose_ready(std::vector<DeviceInfo> everyone, const Selector& selector,
                                     const Session& session,
                                     DeviceInfo::State also_ready = DeviceInfo::State::ok);
std::vector<DeviceInfo> find_ready(Scanner& scanner, const Selector& selector,
                                   DeviceInfo::State also_ready = DeviceInfo::State::ok);

} // namespace canvolt
