#pragma once

#include "canvolt/connect/connection.hpp"

namespace canvolt {

struct EventOptions {
    /// Only these devices' events, and those of the bus itself; all events if it is empty.
    std::vector<Selector> devices{};
    std::optional<Duration> span{};
    /// On a live bus, do not ask the devices that are silent by themselves.
    bool passive = false;
    /// Called after events have been given out while more input may come. Returning false ends the watch.
    std::function<bool()> flush = [] { return true; };
};

/// Gives `results` an `event` record for each thing that happened, in time order; see canvolt-events(1).
Status report_events(const Source& source, const ConnectOptions& connect, const Families& families,
                     const EventOptions& options, RecordSink& results);

} // namespace canvolt
