#pragma once

#include "canvolt/can/filter.hpp"
#include "canvolt/can/listener.hpp"
#include "canvolt/can/slcan/serial_port.hpp"

namespace canvolt {

/// Listens to a serial adapter, and sends no frame. It outlasts being unplugged, if the port can come back. It
/// ends after `span`, on a stop signal, or when `while_idle` says so.
std::unique_ptr<FrameSource> listen_to(const SerialAddress& address, Bitrate rate, Filters filters,
                                       std::optional<Duration> span, ListenerEvents events);

} // namespace canvolt
