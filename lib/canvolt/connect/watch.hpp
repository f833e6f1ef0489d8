#pragma once

#include "canvolt/connect/connection.hpp"
#include "canvolt/support/io/input.hpp"

namespace canvolt {

/// How `watch` feeds a pack. Every function may be left empty, except `on_bus` where the source is live.
struct WatchPlan {
    /// Ends a log this long after its first frame. On a bus, `on_bus` keeps the time.
    std::optional<Duration> span{};
    /// Send nothing.
    bool passive = false;
    /// See `Intent`.
    bool open_ended = false;
    /// Hears every frame, just before the pack does.
    Tap tap{};
    /// What to do on a live bus: search, poll or listen.
    std::function<void(Scanner&)> on_bus{};
    /// Returning true ends the watch in order. It is called after each frame of a log, and at least 20 times a
    /// second on a bus.
    std::function<bool()> wants_stop{};
    /// Called while a pipe has nothing to read.
    WhileIdle while_idle{};
    /// Hears of each damaged line of a log, and of each loss that the log records.
    Notify on_missing_frames{};
    /// The log's stream, if the caller has opened it already to look at its first bytes.
    std::unique_ptr<ByteStream> opened{};
};

struct Watched {
    /// Not `done` if a device could not be put back as it was, or the trace could not be written.
    Status status = Status::done;
    /// Why what was seen cannot prove a pack good, in words for a finding; empty if it can.
    std::string shortfall;
};

/// Feeds a pack from a live bus or from a log, and reports damage and losses to `options.notify`. Afterwards
/// the bus is closed and the decoder holds no frame.
Watched watch(const Source& source, const ConnectOptions& options, Pack& pack, WatchPlan plan);

} // namespace canvolt
