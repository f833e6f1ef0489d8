#pragma once

// SocketCAN interfaces as the kernel lists them, and control of their links through libsocketcan.

#include "canvolt/can/bus.hpp"

#include <vector>

namespace canvolt {

/// candump's name for all CAN interfaces at once.
constexpr std::string_view any_interface = "any";

std::vector<std::string> can_interfaces();
bool is_can_interface(const std::string& name);
/// Whether it is a vcan or vxcan, with no wire behind it.
bool is_virtual(const std::string& name);
bool is_up(const std::string& name);

/// For a name that is no CAN interface: says whether the kernel has CAN at all, and which interfaces exist.
[[noreturn]] void fail_as_no_interface(const std::string& name, std::string_view or_what = "");
[[noreturn]] void fail_as_down(const std::string& name);
[[noreturn]] void fail_as_bus_off(std::string_view name);

/// Absent for a virtual interface. The rate is 0 if none was ever set.
std::optional<Link> link_of(const std::string& name);
bool is_bus_off(const std::string& name);

void require_link_permission(const std::string& name);
/// Stops the link, sets it and starts it, as the kernel demands.
void configure_link(const std::string& name, const Link& link);
/// For a virtual interface, which has nothing else to set.
void bring_up(const std::string& name);

} // namespace canvolt
