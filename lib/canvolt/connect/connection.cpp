#include "cli/connection.hpp"

#include "canvolt/poll/bitrate_search.hpp"
#include "canvolt/support/io/files.hpp"
#include "canvolt/support/io/signals.hpp"

#include <cerrno>
#include <cstring>
#include <fcntl.h>
#include <unistd.h>

namespace canvolt::tools {
namespace {

void ask_on_terminal(const std::string& what_happens) {
    if (::isatty(STDIN_FILENO) != 1)
        fail(Status::refused, "{}; add --yes to go ahead", what_happens);
    static_cast<void>(write_all(STDERR_FILENO, text("canvolt: {}. Go ahead? [y/N] ", what_happens)));
    std::array<char, 80> typed{};
    const auto size = open_stream("-")->read(typed);
    const auto answer = lower(trim(cut({typed.data(), size}, '\n').before));
    if (answer != "y" && answer != "yes")
        fail(Status::refused, "nothing was changed");
}

Descriptor open_trace(const std::string& path, const Source& source) {
    if (path.empty())
        return {};
    if (is_same_file(path, source.kind == Source::Kind::simulator ? source.bench_file() : source.name))
        fail(Status::usage, "--trace would overwrite {}, which is the bus; name another file", path);
    return open_file(path, O_WRONLY | O_CREAT | O_TRUNC);
}

Opening opening_for(const BusOptions& options, const Intent& intent) {
    using Need = Opening::Need;
    const auto need = intent.changes_devices && !options.dry_run ? Need::to_send
                      : intent.passive                           ? Need::to_listen
                                                                 : Need::to_ask_if_possible;
    return {options.rate(), !options.bitrate.empty() && !options.rate(), need, intent.open_ended};
}

} // namespace

Connection::Connection(const Source& source, const BusOptions& options, Pack& pack, Intent intent)
    : source_{source}, intent_{std::move(intent)}, lock_{(intent_.changes_devices && !options.dry_run)
                                                             ? take_lock()
                                                             : nullptr},
      bus_{open_bus(source, opening_for(options, intent_))}, trace_{open_trace(options.trace, source)},
      session_{*bus_, session_options(options)}, scanner_{session_, pack} {
    catch_stop_signals();
    if (intent_.passive)
        scanner_.stay_passive();
    if (!options.bitrate.empty() && !options.rate() && !find_bitrate(scanner_))
        fail(Status::no_answer,
             "found no device on {} at 125k, 250k, 500k or 1M; check the power, the wiring and the termination",
             bus_->name());
    if (!intent_.passive && bus_->link().value_or(Link{}).listen_only) {
        notify(text("{} is in listen-only mode, so nothing is asked", bus_->name()));
        scanner_.stay_passive();
    }
}

SessionOptions Connection::session_options(const BusOptions& options) {
    if (options.timeout && (*options.timeout < 10ms || *options.timeout > 1min))
        fail(Status::usage, "--timeout cannot be {}; it is from 10ms to 60s", to_string(*options.timeout));
    SessionOptions session{.dry_run = options.dry_run, .filters = source_.filters, .notify = notify};
    session.should_stop = [this] { return stop_requested() || (intent_.wants_stop && intent_.wants_stop()); };
    session.timeout = options.timeout.value_or(session.timeout);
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
    if (!options.yes)
        session.ask_consent = [agreed = std::set<std::string>{}](const std::string& what_happens) mutable {
            if (agreed.insert(what_happens).second)
                ask_on_terminal(what_happens);
        };
    return session;
}

std::shared_ptr<void> Connection::take_lock() {
    auto lock = lock_in_use_.lock();
    if (!lock && source_.kind == Source::Kind::interface)
        lock_in_use_ = lock = std::make_shared<BusLock>(source_.name, 10s, notify);
    return lock;
}

void Connection::write_trace(const Frame& frame) {
    if (!trace_ || trace_failed_)
        return;
    // Unbuffered, since a trace matters most after a crash. A full disk must not stop a procedure halfway.
    std::array<char, CandumpWriter::line_room> line{};
    trace_failed_ = !write_all(trace_.get(), {line.data(), trace_writer_.put_line(line.data(), frame)});
    if (trace_failed_)
        notify(text("cannot write the trace: {}; going on without it", std::strerror(errno)));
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
        notify(text("{} of {} could not be received in time", counted(bus_->dropped(), "frame"), bus_->name()));
    if (status != Status::done)
        return status;
    return session_.left_disorder() ? Status::refused : trace_failed_ ? Status::io : Status::done;
}

} // namespace canvolt::tools
