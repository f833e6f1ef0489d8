#include "canvolt/connect/connection.hpp"

#include "canvolt/poll/bitrate_search.hpp"
#include "canvolt/support/io/files.hpp"
#include "canvolt/support/io/signals.hpp"

#include <cerrno>
#include <cstring>
#include <fcntl.h>

namespace canvolt {
namespace {

Descriptor open_trace(const std::string& path) {
    return path.empty() ? Descriptor{} : open_file(path, O_WRONLY | O_CREAT | O_TRUNC);
}

Opening opening_for(const ConnectOptions& options, const Intent& intent, const Families& families) {
    using Need = Opening::Need;
    const auto need = intent.changes_devices && !options.dry_run ? Need::to_send
                      : intent.passive                           ? Need::to_listen
                                                                 : Need::to_ask_if_possible;
    return {options.rate, options.finds_rate, need, intent.open_ended, options.notify, &families};
}

} // namespace

Connection::Connection(const Source& source, ConnectOptions options, Pack& pack, Intent intent) try
    : source_{source}, options_{std::move(options)}, intent_{std::move(intent)},
      lock_{intent_.changes_devices && !options_.dry_run ? take_lock() : nullptr},
      bus_{source.open ? source.open : open_bus(source, opening_for(options_, intent_, pack.families()))},
      trace_{open_trace(options_.trace)}, session_{*bus_, session_options()}, scanner_{session_, pack} {
    if (intent_.passive)
        scanner_.stay_passive();
    if (options_.finds_rate && !find_bitrate(scanner_))
        fail(Status::no_answer,
             "found no device on {} at 125k, 250k, 500k or 1M; check the power, the wiring and the termination",
             bus_->name());
    if (!intent_.passive && bus_->link().value_or(Link{}).listen_only) {
        options_.notify(text("{} is in listen-only mode, so nothing is asked", bus_->name()));
        scanner_.stay_passive();
    }
} catch (const Error&) {
    if (stop_requested()) // Ctrl-C has ended the wait for a lock or a link, and is the real cause
        throw Interrupted{};
}

SessionOptions Connection::session_options() {
    if (options_.timeout && (*options_.timeout < 10ms || *options_.timeout > 1min))
        fail(Status::usage, "--timeout cannot be {}; it is from 10ms to 60s", to_string(*options_.timeout));
    SessionOptions session{.dry_run = options_.dry_run, .filters = source_.filters, .notify = options_.notify};
    session.should_stop = [this] { return stop_requested() || (intent_.wants_stop && intent_.wants_stop()); };
    session.timeout = options_.timeout.value_or(session.timeout);
    session.state_file = [this](std::string_view kind) {
        const auto bus = lasting_name();
        return bus.empty() ? "" : text("{}/{}-{:016x}", state_folder(), kind, fingerprint(bus));
    };
    session.lock = [this] { return take_lock(); };
    session.trace = [this](const Frame& frame) {
        write_trace(frame);
        if (tap_)
            tap_(frame);
    };
    session.would_send = [this](const Frame& frame) {
        Record record{{}, "would_send"};
        record.bus = bus_->name();
        intent_.results->take(record.add_text("frame", to_string(frame)));
    };
    if (options_.ask_consent)
        session.ask_consent = [this,
                               agreed = std::set<std::string>{}](const std::string& what_happens) mutable {
            if (agreed.insert(what_happens).second)
                options_.ask_consent(what_happens);
        };
    return session;
}

std::shared_ptr<void> Connection::take_lock() {
    auto lock = lock_in_use_.lock();
    if (!lock && source_.kind == Source::Kind::interface)
        lock_in_use_ = lock = std::make_shared<BusLock>(source_.name, 10s, options_.notify);
    return lock;
}

void Connection::write_trace(const Frame& frame) {
    if (!trace_ || trace_failed_)
        return;
    // Unbuffered, since a trace matters most after a crash. A full disk must not stop a procedure halfway.
    std::array<char, CandumpWriter::line_room> line{};
    trace_failed_ = !write_all(trace_.get(), {line.data(), trace_writer_.put_line(line.data(), frame)});
    if (trace_failed_)
        options_.notify(text("cannot write the trace: {}; going on without it", std::strerror(errno)));
}

std::string Connection::lasting_name() const {
    if (source_.kind == Source::Kind::interface)
        return source_.name;
    // As it was typed, since a link in /dev/serial/by-id outlasts the device that it leads to.
    if (source_.kind == Source::Kind::adapter)
        return "slcan:" + source_.serial_address().path;
    return source_.kind == Source::Kind::simulator && !is_built_in_bench(source_.bench_file())
               ? absolute_path(source_.bench_file())
               : "";
}

Status Connection::finish(Status status) {
    bus_->close();
    if (bus_->dropped() > 0)
        options_.notify(
            text("{} of {} could not be received in time", counted(bus_->dropped(), "frame"), bus_->name()));
    if (status != Status::done)
        return status;
    return session_.left_disorder() ? Status::refused : trace_failed_ ? Status::io : Status::done;
}

} // namespace canvolt
