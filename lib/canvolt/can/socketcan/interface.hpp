#pragma once

// SocketCAN interfaces as the kernel lists them, and the errors for one that cannot be used.

#include "canvolt/can/bus.hpp"

#include <vector>

namespace canvolt {

/// candump's name for all CAN interfaces at once.
constexpr std::string_view any_interface = "any";

std::vector<std::string> can_interfaces();
bool is_can_interface(const std::string& name);
bool is_up(const std::string& name);

/// The controller has left the bus after too many errors, as it does when it sends at a wrong bit rate.
class BusOff : public Error {
public:
    explicit BusOff(std::string_view name);
};

/// For a name that is no CAN interface: says whether the kernel has CAN at all, and which interfaces exist.
[[noreturn]] void fail_as_no_interface(const std::string& name, std::string_view or_what = "");
[[noreturn]] void fail_as_down(const std::string& name);
[[noreturn]] void fail_as_listen_only(std::string_view name);

} // namespace canvolt
