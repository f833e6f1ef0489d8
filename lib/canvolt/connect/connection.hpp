#pragma once

#include "canvolt/can/lock.hpp"
#include "canvolt/logwrite/candump_writer.hpp"
#include "canvolt/poll/scanner.hpp"
#include "cli/console.hpp"
#include "cli/open_bus.hpp"
#include "cli/open_frames.hpp"
#include "cli/shared_options.hpp"

namespace canvolt::tools {

struct Intent {
    /// It holds the bus's lock from the start.
    bool changes_devices = false;
    /// It runs until it is stopped, so the simulator keeps to real time.
    bool open_ended = false;
    bool passive = false;
    /// Where the frames of a dry run go.
    RecordSink* results = nullptr;
    /// Called at least 20 times a second. Returning true acts like Ctrl-C.
    std::function<bool()> wants_stop{};
};

/// An open bus with all that a live subcommand needs around it.
class Connection {
public:
    Connection(const Source& source, const BusOptions& options, Pack& pack, Intent intent);

    [[nodiscard]] Session& session() { return session_; }
    [[nodiscard]] Scanner& scanner() { return scanner_; }
    /// From now on, `tap` hears every frame sent and received.
    void set_tap(Tap tap) { tap_ = std::move(tap); }
    /// The same for every run on this bus; empty where nothing lasts from one run to the next.
    [[nodiscard]] std::string lasting_name() const;

    /// Closes the bus. Returns `status`, or a worse one if something was left in disorder.
    Status finish(Status status = Status::done);

private:
    SessionOptions session_options(const BusOptions& options);
    std::shared_ptr<void> take_lock();
    void write_trace(const Frame& frame);

    Source source_;
    Intent intent_;
    Tap tap_;
    std::weak_ptr<void> lock_in_use_;
    std::shared_ptr<void> lock_;
    std::unique_ptr<Bus> bus_;
    Descriptor trace_;
    CandumpWriter trace_writer_{true};
    bool trace_failed_ = false;
    Session session_;
    Scanner scanner_;
};

} // namespace canvolt::tools
