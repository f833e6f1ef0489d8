#pragma once

// Changing a SocketCAN interface's link, through libsocketcan. All of it needs CAP_NET_ADMIN.

#include "canvolt/can/socketcan/link_status.hpp"

namespace canvolt {

bool may_change_links();
void require_link_permission(const std::string& interface);

/// Stops the link, sets it and starts it, as the kernel demands. At the rate of `found` it gets that bit timing
/// again, and at any other the nearest to its sample point. Other modes and `restart-ms` are not touched.
/// If the controller refuses, the link is put back as it was before this call.
void configure_link(const std::string& interface, const Link& wanted, const LinkStatus& found);

/// Takes the interface down if it is up, which empties its transmit queue, and brings it up.
void restart_link(const std::string& interface);

} // namespace canvolt
