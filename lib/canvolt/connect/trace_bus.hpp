#pragma once

#include "canvolt/can/bus.hpp"
#include "canvolt/can/frame_source.hpp"
#include "canvolt/family/registry.hpp"

#include <memory>

namespace canvolt {

constexpr std::size_t most_trace_frames = 2'000'000;

/// Plays the devices' side of a recorded session, in virtual time. Each request brings what followed it in the
/// recording, up to the next request; one that was never recorded brings nothing.
///
/// A trace of an earlier release may hold questions that are no longer asked. The cyclic messages that followed
/// those still come, a little later. Nothing comes from beyond a lasting change that was not requested.
/// `families` tell which frames those are, and must outlive the bus. Null stands for the factory's identifiers.
std::unique_ptr<Bus> trace_bus(FrameSource& recording, const std::string& file, const Families* families);

} // namespace canvolt
