#pragma once

// What `scan` and `dbc --scan` do, on a live bus or on a log.

#include "canvolt/connect/connection.hpp"

namespace canvolt {

struct ScanOptions {
    /// Send nothing.
    bool passive = false;
    /// Ask every address in turn.
    bool thorough = false;
};

/// Gives `results` a `found` record for each device. Throws `Status::no_answer` if there is none.
Status scan_devices(const Source& source, const ConnectOptions& connect, const Families& families,
                    const ScanOptions& options, RecordSink& results);

/// The messages of the selected devices that are there, for a DBC file.
Status scan_placements(const Source& source, const ConnectOptions& connect, const Families& families,
                       std::span<const Selector> selectors, std::vector<Placement>& placements);
/// The messages of every address that the selectors cover, whether a device is there or not.
std::vector<Placement> placements_of(std::span<const Selector> selectors);

} // namespace canvolt
