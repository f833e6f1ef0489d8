#pragma once

#include "canvolt/can/lock.hpp"
#include "canvolt/connect/open_bus.hpp"
#include "canvolt/logwrite/candump_writer.hpp"
#include "canvolt/poll/scanner.hpp"
#include "canvolt/support/io/descriptor.hpp"

namespace canvolt {

/// Hears frames.
using Tap = std::function<void(const Frame&)>;

/// What the user has said about the way to a bus. It is the same for every procedure.
struct ConnectOptions {
    /// The link is set to this rate first.
    std::optional<Bitrate> rate{};
    /// `--bitrate auto`.
    bool finds_rate = false;
    /// For one reply.
    std::optional<Duration> timeout{};
    /// A file that gets every frame sent and heard.
    std::string trace{};
    bool dry_run = false;
    Notify notify = ignore_note;
    /// Throws unless the user agrees to what the words describe. If it is empty, the user has agreed already.
    std::function<void(const std::string&)> ask_consent{};
};

/// What a procedure wants of the bus.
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

/// An open bus with its lock, its trace, a session and a scanner.
class Connection {
public:
    Connection(const Source& source, ConnectOptions options, Pack& pack, Intent intent);

    [[nodiscard]] Session& session() { return session_; }
    [[nodiscard]] Scanner& scanner() { return scanner_; }
    /// From now on, `tap` hears every frame sent and received.
    void set_tap(Tap tap) { tap_ = std::move(tap); }
    /// The same for every run on this bus; empty where nothing lasts from one run to the next.
    [[nodiscard]] std::string lasting_name() const;

    /// Closes the bus. Returns `status`, or a worse one if something could not be put back or written.
    Status finish(Status status = Status::done);

private:
    SessionOptions session_options();
    std::shared_ptr<void> take_lock();
    void write_trace(const Frame& frame);

    Source source_;
    ConnectOptions options_;
    Intent intent_;
    Tap tap_;
    std::weak_ptr<void> lock_in_use_;
    std::shared_ptr<void> lock_;
    std::shared_ptr<Bus> bus_;
    Descriptor trace_;
    CandumpWriter trace_writer_{true};
    bool trace_failed_ = false;
    Session session_;
    Scanner scanner_;
};

} // namespace canvolt
