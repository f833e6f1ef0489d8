#pragma once

#include "canvolt/poll/scanner.hpp"

namespace canvolt {

/// The selected devices that can take a command. A bare family passes over those without an address, and those
/// that are part of another. A device in any other odd state is refused, unless that is `also_ready`.
std::vector<DeviceInfo> choose_ready(std::vector<DeviceInfo> everyone, const Selector& selector,
                                     const Session& session,
                                     DeviceInfo::State also_ready = DeviceInfo::State::ok);
std::vector<DeviceInfo> find_ready(Scanner& scanner, const Selector& selector,
                                   DeviceInfo::State also_ready = DeviceInfo::State::ok);

} // namespace canvolt
