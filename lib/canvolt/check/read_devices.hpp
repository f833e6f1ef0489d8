#pragma once

// What `read` does, on a live bus or on a log.

#include "canvolt/connect/connection.hpp"

namespace canvolt {

/// Gives `results` a `reading` record for each selected device. After that, it throws if a device that was
/// named is absent or cannot be read. Returns `Status::no_answer` if a reading is not whole.
Status read_devices(const Source& source, const ConnectOptions& connect, const Families& families,
                    std::span<const Selector> selectors, bool passive, RecordSink& results);

} // namespace canvolt
