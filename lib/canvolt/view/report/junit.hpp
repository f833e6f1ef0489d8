#pragma once

#include "canvolt/check/criteria.hpp"
#include "canvolt/protocol/client.hpp"

namespace canvolt {

/// One test case for each device, and one for the pack as a whole.
std::string to_junit(std::string_view source, std::span<const DeviceInfo> devices,
                     std::span<const Finding> findings, std::string_view subcommand = "check");
/// For a check that did not get as far as a verdict.
std::string junit_of_error(std::string_view source, std::string_view error,
                           std::string_view subcommand = "check");

} // namespace canvolt
