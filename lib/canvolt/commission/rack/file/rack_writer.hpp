#pragma once

#include "canvolt/connect/readings.hpp"

namespace canvolt {

/// `scan_devices`, which also writes a rack file for what it finds. The file holds the bit rate and the
/// settings only where the source is a live bus. It refuses a device that fits no slot, such as one without an
/// address.
Status scan_and_save_rack(const Source& source, const ConnectOptions& connect, const Families& families,
                          const ScanOptions& options, const std::string& path, RecordSink& results);

} // namespace canvolt
