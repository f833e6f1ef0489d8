#pragma once

#include "canvolt/can/frame.hpp"

namespace canvolt {

/// Frames in the order of their arrival, from a log or a bus.
class FrameSource {
public:
    virtual ~FrameSource() = default;
    /// Blocks until there is a frame. Returns false at the end.
    virtual bool next(Frame& frame) = 0;
};

} // namespace canvolt
