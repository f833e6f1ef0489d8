#pragma once

// One reader a format. `open_log` chooses among them.

#include "canvolt/can/frame_source.hpp"
#include "canvolt/logfile/lines.hpp"

namespace canvolt {

std::unique_ptr<FrameSource> candump_reader(Lines lines);

[[noreturn]] void fail_as_unknown_format(std::string_view name);

} // namespace canvolt
