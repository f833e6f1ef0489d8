#include "canvolt/can/slcan/slcan_bus.hpp"

#include "canvolt/can/frame_text.hpp"

#include <array>
#include <utility>

namespace canvolt {
namespace {

using SlcanKind = slcan::Line::Kind;

/// For one answer.
constexpr Duration patience_with_adapter = 1s;
/// A refusal means that the queue is full, so the frame is offered again after each of these pauses. They are
/// few, because some firmwares refuse a frame and send it all the same.
constexpr std::array<Duration, 3> pauses_after_refusal{5ms, 50ms, 500ms};
constexpr Duration status_interval = 500ms;
/// A missed status takes a second. An adapter that restarts is back from its bootloader within this many.
constexpr unsigned most_missed_statuses = 4;

} // namespace

void require_slcan_rate(Bitrate rate) {
    if (!slcan::command_for(rate))
        fail(Status::usage, "a serial adapter cannot run at {}; it has {}", to_string(rate),
             slcan::list_of_rates());
}

SlcanBus::SlcanBus(const SerialAddress& address, std::optional<Bitrate> rate, Notify notify)
    : adapter_{address}, channel_{adapter_, std::move(notify)} {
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
    // Over a slow line, an adapter can seem to give no answers until the first `z` arrives.
    if (!answers_frames_ && adapter_.has_confirmed_a_frame()) {
        wait_until(pacer_.drained_at());
        answers_frames_ = true;
    }
    if (answers_frames_) {
        send_until_taken(slcan::to_line(frame));
    } else {
        wait_until(pacer_.ready_for(frame, link_.rate));
        adapter_.write(slcan::to_line(frame));
    }
    last_sent_ = now();
    pacer_.note_sent(frame, link_.rate, now());
}

bool SlcanBus::confirms_sending() const {
    return answers_frames_ && !has_doubtful_frames_ &&
           (can_report_status_ || channel_.firmware().frame_answer == slcan::Firmware::FrameAnswer::sent);
}

/// Without this, the search for the bit rate and the gate would take such a bus for a silent one.
void SlcanBus::require_intelligible() const {
    if (adapter_.is_unintelligible())
        fail(Status::io,
             "{0} keeps sending lines that are no slcan frames; check that it is the adapter's port, and its "
             "speed, as in slcan:{0}@921600",
             adapter_.path());
}

void SlcanBus::send_until_taken(const std::string& line) {
    // One at a time: a refused frame is sent again, and the next must not overtake it.
    for (std::size_t refusals = 0;; adapter_.listen(pauses_after_refusal.at(refusals++))) {
        adapter_.write(line);
        auto answer = adapter_.await_answer(patience_with_adapter);
        if (answer == SlcanKind::status) // a late answer to `F`
            answer = adapter_.await_answer(patience_with_adapter);
        if (!answer)
            return handle_missing_answer();
        if (answer != SlcanKind::refused) {
            has_answered_a_frame_ = true;
            return;
        }
        if (channel_.firmware().frame_answer == slcan::Firmware::FrameAnswer::doubtful) {
            has_doubtful_frames_ = true;
            return;
        }
        if (refusals == pauses_after_refusal.size())
            throw NotAcknowledged{name()};
    }
}

void SlcanBus::handle_missing_answer() {
    // `O` does nothing to an open channel, and shows whether the adapter is still there.
    if (!adapter_.ask("O", patience_with_adapter))
        fail_as_stopped();
    // A WeAct answers a frame only when it has been sent.
    if (has_answered_a_frame_)
        throw NotAcknowledged{name()};
    answers_frames_ = false; // this firmware answers commands, but not frames
}

void SlcanBus::wait_until(Time time) {
    while (now() < time)
        adapter_.take_input(time);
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
    if (answer == SlcanKind::refused && has_status_) // one BEL can be noise
        answer = adapter_.ask("F", status_interval);
    has_status_ = has_status_ || answer == SlcanKind::status;
    missed_statuses_ = answer || adapter_.last_heard() > asked ? 0 : missed_statuses_ + 1;
    can_report_status_ = has_status_;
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
    require_intelligible();
    link_ = link; // first, so that a channel that opens halfway is closed too
    channel_.open(link.rate, link.listen_only);
    answers_frames_ = channel_.answers_commands();
    can_report_status_ = channel_.answers_commands() && channel_.firmware().status.exist();
    next_status_ = can_report_status_ ? now() + status_interval : never;
    has_status_ = false;
    last_sent_ = no_time;
}

void SlcanBus::close() {
    // An answer only says that a frame is queued, and closing the channel drops it.
    const bool may_be_stuck = link_.up && last_sent_ > adapter_.last_heard() && next_status_ != never;
    if (may_be_stuck) {
        wait_until(pacer_.drained_at());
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
    wait_until(pacer_.drained_at());
    try {
        channel_.close();
    } catch (const NotAcknowledged&) {
        adapter_.discard_output();
        channel_.close();
        throw;
    }
}

} // namespace canvolt
