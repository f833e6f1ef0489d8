#pragma once

#include "canvolt/can/frame_source.hpp"
#include "canvolt/logread/damage_report.hpp"
#include "canvolt/logread/log_options.hpp"
#include "canvolt/support/io/input.hpp"

namespace canvolt {

/// Reads a log in any known format, told by its content. `name` is for messages; `report` must outlive the
/// reader.
std::unique_ptr<FrameSource> open_log(std::unique_ptr<ByteStream> stream, const std::string& name,
                                      DamageReport& report, const LogOptions& options = {});

} // namespace canvolt
