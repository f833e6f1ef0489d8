#include "canvolt/can/slcan/slcan_bus.hpp"

#include "canvolt/can/frame_text.hpp"

#include <utility>

namespace canvolt {
namespace {

using SlcanKind = slcan::Line::Kind;

/// For an answer, and for room in the adapter's transmit queue.
constexpr Duration patience_with_adapter = 1s;
/// An adapter that confirms nothing drops what its queue cannot hold, and the shortest queues hold 8 frames.
constexpr int most_unconfirmed_frames = 4;
/// On top of the time on the wire: for USB, and for other nodes that go first.
constexpr Duration time_to_leave = 30ms;
constexpr Duration status_interval = 500ms;
/// One a second, which outlasts the bootloader of an adapter that restarts.
constexpr unsigned most_missed_statuses = 4;

} // namespace

void require_slcan_rate(Bitrate rate) {
    if (!slcan::command_for(rate))
        fail(Status::usage, "a serial adapter cannot run at {}; it has {}", to_string(rate),
             slcan::list_of_rates());
}

SlcanBus::SlcanBus(const SerialAddress& address, std::optional<Bitrate> rate) : adapter_{address} {
    if (rate)
        SlcanBus::set_link({*rate});
}

SlcanBus::~SlcanBus() {
    try {
        close_channel();
    } catch (const std::exception&) {
        // Only an adapter that is gone cannot be closed.
    }
}

void SlcanBus::send(const Frame& frame) {
    if (frame.type == FrameType::fd)
        fail(Status::io, "{} cannot send the CAN FD frame {}; that needs a SocketCAN interface", name(),
             to_string(frame.id));
    if (!link_.up || link_.listen_only)
        fail(Status::io, "{} is not open for sending; state the rate with --bitrate RATE", name());
    require_intelligible();
    const auto duration = wire_time(frame, link_.rate);
    if (!answers_frames_ && adapter_.has_confirmed_a_frame()) { // its first answers came too late to count
        wait_for_wire(-time_to_leave);
        answers_frames_ = true;
    }
    if (answers_frames_) {
        send_until_taken(slcan::to_line(frame));
    } else {
        wait_for_wire(most_unconfirmed_frames * duration);
        adapter_.write(slcan::to_line(frame));
    }
    last_sent_ = now();
    // An adapter that took the frame has room, however fast it turned out to be.
    wire_free_at_ = std::min(std::max(wire_free_at_, now()) + duration, now() + 32 * duration);
}

/// Such a bus would pass for silent, to the search for the rate and to the gate.
void SlcanBus::require_intelligible() const {
    if (adapter_.is_unintelligible())
        fail(Status::io,
             "{0} keeps sending lines that are no slcan frames; check that it is the adapter's port, and its "
             "speed, as in slcan:{0}@921600",
             adapter_.path());
}

void SlcanBus::send_until_taken(const std::string& line) {
    // One at a time: a refused frame is sent again, and the next must not overtake it.
    for (const auto deadline = now() + patience_with_adapter; now() < deadline; adapter_.listen(1ms)) {
        adapter_.write(line);
        auto answer = adapter_.await_answer(patience_with_adapter);
        if (answer == SlcanKind::status) // a late one
            answer = adapter_.await_answer(patience_with_adapter);
        if (answer == SlcanKind::refused)
            continue;
        if (answer) {
            has_answered_a_frame_ = true;
            return;
        }
        // Some firmware answers commands and no frames. `O` does nothing to an open channel.
        if (has_answered_a_frame_ || !adapter_.ask("O", patience_with_adapter))
            fail_as_stopped();
        answers_frames_ = false;
        return;
    }
    throw NotAcknowledged{name()};
}

void SlcanBus::wait_for_wire(Duration most_queued) {
    while (now() + most_queued < wire_free_at_)
        adapter_.take_input(wire_free_at_ - most_queued);
}

bool SlcanBus::receive(Frame& frame, Time deadline) {
    auto& inbox = adapter_.inbox();
    while (inbox.empty()) {
        if (now() >= next_status_)
            ask_for_status();
        else if (!adapter_.take_input(std::min(deadline, next_status_)) || (inbox.empty() && now() >= deadline))
            return false;
    }
    frame = inbox.front();
    inbox.pop_front();
    return true;
}

void SlcanBus::ask_for_status() {
    // Overruns and bus errors show in no other way. An adapter that lacks the command is not asked again.
    const auto asked = now();
    auto answer = adapter_.ask("F", status_interval);
    if (answer == SlcanKind::refused && has_status_) // noise can pass for that, once
        answer = adapter_.ask("F", status_interval);
    has_status_ = has_status_ || answer == SlcanKind::status;
    missed_statuses_ = answer || adapter_.last_heard() > asked ? 0 : missed_statuses_ + 1;
    next_status_ = has_status_ ? now() + status_interval : never;
    if (!has_status_)
        return;
    if (answer == SlcanKind::refused) { // the channel is closed: the adapter has restarted
        ++restarts_;
        set_link(Link{link_});
    } else if (missed_statuses_ >= most_missed_statuses) {
        fail_as_stopped();
    }
}

void SlcanBus::fail_as_stopped() const {
    fail(Status::io, "the adapter on {} has stopped answering; replug it and run this again", adapter_.path());
}

void SlcanBus::set_link(const Link& link) {
    if (link.up)
        require_slcan_rate(link.rate);
    close_channel();
    if (!link.up)
        return;
    if (!link.listen_only)
        require_intelligible();
    link_ = link; // first, so that a channel that opens halfway is closed too
    channel_.open(link.rate, link.listen_only);
    answers_frames_ = channel_.is_answered();
    next_status_ = channel_.is_answered() ? now() + status_interval : never;
    has_status_ = false;
    last_sent_ = no_time;
}

void SlcanBus::close() {
    // An answer only says that a frame is queued, and closing the channel drops it.
    const bool may_be_stuck = link_.up && last_sent_ > adapter_.last_heard() && next_status_ != never;
    if (may_be_stuck) {
        wait_for_wire(-time_to_leave);
        ask_for_status();
    }
    close_channel();
    if (may_be_stuck && adapter_.reports_errors() && last_sent_ > adapter_.last_heard())
        throw NotAcknowledged{name()};
}

void SlcanBus::close_channel() {
    if (!std::exchange(link_.up, false))
        return;
    next_status_ = never;
    wait_for_wire(-time_to_leave);
    try {
        channel_.close();
    } catch (const NotAcknowledged&) {
        adapter_.discard_output();
        channel_.close();
        throw;
    }
}

} // namespace canvolt
