#pragma once

#include "canvolt/can/filter.hpp"
#include "canvolt/can/frame_source.hpp"
#include "canvolt/support/input.hpp"

#include <vector>

namespace canvolt {

/// What a listener wants to know besides frames.
struct ListenerEvents {
    WhileIdle while_idle;
    std::function<void(std::string_view interface, std::uint64_t count)> frames_lost;
    /// The words go on from the interface's name: "went down", "is back".
    std::function<void(std::string_view interface, std::string_view words)> link_changed;
};

/// Listens to several interfaces, or to `any`, and sends nothing. It outlasts an interface that goes down or is
/// unplugged and comes back. It ends on a stop signal, or when `while_idle` says so.
std::unique_ptr<FrameSource> listen_to(const std::vector<FilteredName>& interfaces, ListenerEvents events);

} // namespace canvolt
