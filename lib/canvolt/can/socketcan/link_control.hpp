#pragma once

// Changing a SocketCAN interface's link. All of it needs CAP_NET_ADMIN.

#include "canvolt/can/socketcan/link_status.hpp"

namespace canvolt {

/// The controller has no listen-only mode, like a Kvaser Leaf Light.
class NoListenOnlyMode : public Error {
public:
    explicit NoListenOnlyMode(const std::string& interface)
        : Error{Status::io, interface + " has no listen-only mode"} {}
};

bool may_change_links();
void require_link_permission(const std::string& interface);

/// Stops the link, sets it and starts it, as the kernel demands. At the rate of `found`, the link gets the
/// exact bit timing of `found`. At any other rate it keeps that sample point as nearly as it can. Other modes
/// and `restart-ms` are not touched. If the controller refuses, the link is put back as it was before this
/// call.
void configure_link(const std::string& interface, const Link& wanted, const LinkStatus& found);

/// Takes the interface down if it is up, which empties its transmit queue, and brings it up.
void restart_link(const std::string& interface);

} // namespace canvolt
