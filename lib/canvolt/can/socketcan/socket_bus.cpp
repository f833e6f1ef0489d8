#include "canvolt/can/socketcan/socket_bus.hpp"

#include "canvolt/can/error_frame.hpp"
#include "canvolt/can/socketcan/interface.hpp"
#include "canvolt/can/socketcan/link_control.hpp"
#include "canvolt/support/io/signals.hpp"

#include <utility>

namespace canvolt {
namespace {

/// If no frame leaves for this long, nobody acknowledges.
constexpr Duration patience = 1s;
/// A busy bus can keep a frame of low priority waiting, but not this long.
constexpr Duration patience_while_busy = 5s;
/// For a last command to leave before the link is stopped.
constexpr Duration patience_before_moving = 50ms;
constexpr std::size_t inbox_capacity = 1 << 14;
/// For pacing after `slcand -s`, which hides the rate: the slowest that any family uses.
constexpr Bitrate slowest_usual_rate = 125_kbps;

} // namespace

SocketBus::SocketBus(const std::string& interface, Notify notify)
    : socket_{interface, {}, true}, name_{bus_name(interface)}, notify_{std::move(notify)},
      found_{status_of(interface)}, accounted_{found_} {
    if (found_.is_serial && found_.link && found_.link->listen_only)
        notify_(
            text("{} is a serial adapter in listen-only mode; a CANable stays closed in that mode, and the bus "
                 "then seems silent",
                 name_));
}

SocketBus::~SocketBus() {
    try {
        SocketBus::close();
    } catch (const NotAcknowledged&) {
        // The caller has already had this error, or is handling another one.
    } catch (const std::exception& error) {
        if (std::uncaught_exceptions() == 0 || has_moved_link_)
            notify_(error.what());
    }
}

void SocketBus::send(const Frame& frame) {
    // The kernel would take the frame, and drop it.
    if (accounted_.link && accounted_.link->listen_only)
        fail_as_listen_only(name_);
    while (!is_acknowledged_ && unconfirmed_ > 0) {
        wait_briefly();
        account_for_missing_echoes();
    }
    if (found_.is_serial) {
        const auto rate = accounted_.real_rate == Bitrate{} ? slowest_usual_rate : accounted_.real_rate;
        wait_until(pacer_.ready_for(frame, rate));
        pacer_.note_sent(frame, rate, now());
    }
    const auto start = now();
    for (auto outcome = socket_.write(frame); outcome != RawSocket::Outcome::done;
         outcome = socket_.write(frame)) {
        require_success(outcome);
        wait_briefly();
        if (is_overdue(std::max(start, last_progress_)))
            fail_as_stuck();
    }
    has_sent_ = true;
    if (unconfirmed_++ == 0)
        last_progress_ = now();
}

bool SocketBus::receive(Frame& frame, Time deadline) {
    while (inbox_.empty()) {
        if (read_one())
            continue;
        account_for_missing_echoes();
        pollfd readable{socket_.descriptor(), POLLIN, 0};
        if (deadline <= now() || !wait_until_ready({&readable, 1}, deadline))
            return false;
    }
    frame = inbox_.front();
    inbox_.pop_front();
    return true;
}

bool SocketBus::read_one() {
    Frame frame;
    const auto outcome = socket_.read(frame);
    // The kernel reports that the link went down even if it is up again by now. Its mode may have changed.
    if (outcome == RawSocket::Outcome::down && is_up(socket_.interface())) {
        accounted_.link = link();
        return true;
    }
    require_success(outcome);
    if (outcome == RawSocket::Outcome::later)
        return false;
    // With restart-ms the link comes back by itself, and what it dropped meanwhile shows as missing echoes.
    if (reports_bus_off(frame) && found_.restart_delay == 0s)
        throw BusOff{name_};
    if (frame.direction == Direction::sent) {
        note_echo();
        return true;
    }
    if (frame.type != FrameType::error)
        last_heard_ = now();
    if (reports_overrun(frame))
        ++lost_elsewhere_;
    if (inbox_.size() < inbox_capacity)
        inbox_.push_back(frame);
    else
        ++lost_elsewhere_;
    return true;
}

void SocketBus::note_echo() {
    // Echoes are counted and not matched to frames, since only the number that is still queued matters.
    if (unconfirmed_ > 0)
        --unconfirmed_;
    else if (stranded_ > 0)
        --stranded_;
    is_acknowledged_ = true;
    last_progress_ = now();
}

void SocketBus::require_success(RawSocket::Outcome outcome) const {
    if (outcome == RawSocket::Outcome::gone ||
        (outcome == RawSocket::Outcome::down && !is_can_interface(socket_.interface())))
        fail(Status::io, "{} was unplugged; plug it in and run this again", name_);
    if (outcome == RawSocket::Outcome::down)
        fail_as_down(socket_.interface());
}

void SocketBus::wait_briefly() {
    // poll() calls a full queue writable, so wait for an echo instead.
    pollfd readable{socket_.descriptor(), POLLIN, 0};
    wait_until_ready({&readable, 1}, now() + 1ms);
    for (std::size_t count = 0; count < inbox_capacity && read_one(); ++count) {
    }
}

void SocketBus::wait_until(Time time) {
    while (now() < time)
        wait_briefly();
}

bool SocketBus::is_overdue(Time since) const {
    return now() - since > (last_heard_ > since ? patience_while_busy : patience);
}

void SocketBus::account_for_missing_echoes() {
    if (unconfirmed_ == 0 || now() - last_progress_ <= patience)
        return;
    const auto status = status_of(socket_.interface());
    require_none_dropped(status);
    // A few drivers never echo, and a full receive buffer loses echoes. The driver's counter is used then.
    const bool echoes_may_be_missing =
        !socket_.has_echoed() || socket_.count_dropped() > dropped_when_accounted_;
    if (echoes_may_be_missing && socket_.bytes_queued() == 0 &&
        status.frames_sent >= accounted_.frames_sent + unconfirmed_) {
        unconfirmed_ = 0;
        is_acknowledged_ = true;
        accounted_ = status;
        dropped_when_accounted_ = socket_.dropped();
    } else if (is_overdue(last_progress_)) {
        fail_as_stuck();
    }
}

void SocketBus::require_none_dropped(const LinkStatus& status) {
    if (status.frames_dropped_unsent <= accounted_.frames_dropped_unsent)
        return;
    const auto count = status.frames_dropped_unsent - std::exchange(accounted_, status).frames_dropped_unsent;
    unconfirmed_ -= std::min(unconfirmed_, count);
    if (status.link && status.link->listen_only)
        fail_as_listen_only(name_);
    if (status.restart_delay > 0s) // bus-off, which ends by itself, so the caller may try again
        throw NotAcknowledged{name_};
    fail(Status::io, "the kernel dropped {} that {} was to send; check {}", counted(count, "frame"), name_,
         status.kind == "vxcan" ? "that its peer is up" : "the link with 'ip -details -statistics link'");
}

void SocketBus::fail_as_stuck() {
    stranded_ += std::exchange(unconfirmed_, 0);
    is_acknowledged_ = false;
    accounted_ = status_of(socket_.interface());
    if (accounted_.bus_off && accounted_.restart_delay == 0s)
        throw BusOff{name_};
    throw NotAcknowledged{name_};
}

std::optional<Link> SocketBus::link() const {
    return status_of(socket_.interface()).link;
}

void SocketBus::require_link_control() const {
    if (status_of(socket_.interface()).hides_its_rate)
        fail(Status::refused,
             "the kernel does not know the bit rate of {}, as after 'slcand -s', so it could not be put back; "
             "state the rate with --bitrate RATE",
             name_);
    require_link_permission(socket_.interface());
}

void SocketBus::set_link(const Link& link) {
    pollfd readable{socket_.descriptor(), POLLIN, 0};
    Frame ignored;
    for (const auto deadline = now() + patience_before_moving; unconfirmed_ > 0 && now() < deadline;) {
        if (wait_until_ready({&readable, 1}, deadline) && socket_.read(ignored) == RawSocket::Outcome::done &&
            ignored.direction == Direction::sent)
            --unconfirmed_;
    }
    while (now() < pacer_.drained_at())
        wait_until_ready({}, pacer_.drained_at());
    configure(link);
    has_moved_link_ = true;
    // What was heard at the old rate says nothing about the new one.
    lost_elsewhere_ += socket_.dropped();
    socket_ = RawSocket{socket_.interface(), {}, true};
    inbox_.clear();
    unconfirmed_ = stranded_ = dropped_when_accounted_ = 0;
    has_sent_ = is_acknowledged_ = false;
    accounted_ = status_of(socket_.interface());
}

void SocketBus::configure(Link link) {
    if (link.listen_only && link.up && !lacks_listen_only_) {
        // For listen-only mode the slcan driver sends `L`, and never learns that a CANable has stayed closed.
        try {
            if (!found_.is_serial)
                return configure_link(socket_.interface(), link, found_);
        } catch (const NoListenOnlyMode&) {
            // Normal mode is the only one.
        }
        lacks_listen_only_ = true;
        notify_(no_listen_only_warning(name_));
    }
    link.listen_only = link.listen_only && !link.up;
    configure_link(socket_.interface(), link, found_);
}

void SocketBus::close() {
    if (std::exchange(is_closed_, true))
        return;
    try {
        finish_sending();
    } catch (const Error&) {
        leave_in_order();
        throw;
    }
    leave_in_order();
}

void SocketBus::finish_sending() {
    if (!has_sent_)
        return;
    wait_until(pacer_.drained_at());
    // A driver without echoes of its own gets them from the kernel at once, while the frames are still queued.
    for (auto queued = socket_.bytes_queued(); unconfirmed_ > 0 || (queued > 0 && stranded_ == 0);) {
        wait_briefly();
        inbox_.clear();
        if (const auto left = socket_.bytes_queued(); left < std::exchange(queued, left))
            last_progress_ = now();
        account_for_missing_echoes();
        if (unconfirmed_ == 0 && queued > 0 && is_overdue(last_progress_))
            fail_as_stuck();
    }
    const auto status = status_of(socket_.interface());
    require_none_dropped(status);
    // Without a carrier the kernel drops frames uncounted, and on a virtual link it echoes them all the same.
    if (!status.link && (found_.lacks_carrier || status.carrier_losses > found_.carrier_losses))
        fail(Status::io,
             "{} had no carrier, and the kernel dropped what it was to send then; check that its peer is up",
             name_);
}

void SocketBus::leave_in_order() {
    const auto status = status_of(socket_.interface());
    if (has_moved_link_ && status.link && found_.link && found_.link->listen_only && !status.link->listen_only)
        configure_link(socket_.interface(), {status.link->rate, true, status.link->up}, found_);
    // A link that went down or bus-off has lost its queue already.
    else if (unconfirmed_ + stranded_ + socket_.bytes_queued() > 0 && is_up(socket_.interface()) &&
             !status.bus_off)
        discard_queue();
}

void SocketBus::discard_queue() {
    if (may_change_links()) {
        restart_link(socket_.interface());
        notify_(text("restarted {}, so that the frames left in its queue do not go out later", name_));
        return;
    }
    notify_(text("frames are left in the queue of {0}, and will go out once a node acknowledges them; discard "
                 "them with 'sudo ip link set {0} down; sudo ip link set {0} up'",
                 name_));
}

} // namespace canvolt
