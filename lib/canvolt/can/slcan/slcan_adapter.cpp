#include "canvolt/can/slcan/slcan_adapter.hpp"

#include "canvolt/can/error_frame.hpp"

#include <algorithm>
#include <utility>

namespace canvolt::slcan {
namespace {

/// 3 s of a full 1 Mbit/s bus.
constexpr std::size_t most_waiting_frames = 1 << 16;
/// An adapter stops reading while its transmit queue is full.
constexpr Duration patience_for_room = 1s;
/// Longer than a banner or the rest of a line takes.
constexpr Duration longest_noise = 300ms;
/// A lead of this many frames shows whether the adapter adds timestamps.
constexpr int deciding_votes = 3;
constexpr int most_votes = 8;

// The bits in the answer to `F`.
constexpr std::uint8_t receive_queue_full = 0x01;
constexpr std::uint8_t error_warning = 0x04;
constexpr std::uint8_t data_overrun = 0x08;
constexpr std::uint8_t error_passive = 0x20;
constexpr std::uint8_t bus_error = 0x80;

} // namespace

void Adapter::tell(std::string_view command) {
    write(std::string{command} + line_end);
}

Adapter::Answer Adapter::ask(std::string_view command, Duration span) {
    tell(command);
    return await_answer(span);
}

void Adapter::write(std::string_view bytes) {
    const auto deadline = steady_time() + patience_for_room;
    auto output = std::exchange(unfinished_, {}).append(bytes);
    answer_.reset();
    while (!output.erase(0, port_.write(output)).empty()) {
        if (steady_time() >= deadline) {
            unfinished_ =
                output.size() < bytes.size() ? output : output.substr(0, output.size() - bytes.size());
            throw NotAcknowledged{name_};
        }
        take_input(steady_time() + 1ms);
    }
}

Adapter::Answer Adapter::await_answer(Duration span) {
    const auto deadline = steady_time() + span;
    while (!answer_ && steady_time() < deadline)
        take_input(deadline);
    // If this process was held up, the answer may have come in time and be waiting behind frames.
    for (int reads = 0; !answer_ && reads < 64 && take_input(no_time); ++reads) {
    }
    return std::exchange(answer_, std::nullopt);
}

bool Adapter::take_input(Time deadline) {
    auto bytes = port_.read(deadline);
    if (bytes.empty())
        return false;
    const auto stamp = wall_time();
    while (const auto line = reader_.next(bytes))
        take_line(*line, stamp);
    return true;
}

void Adapter::take_line(const Line& line, Time stamp) {
    switch (line.kind) {
    case Line::Kind::frame:
        is_in_step_ = true;
        last_heard_ = steady_time();
        if (has_usual_form(line))
            return deliver(line.frame, stamp);
        ++lost_on_line_;
        return;
    case Line::Kind::unreadable:
        return take_unreadable();
    case Line::Kind::word:
        return;
    case Line::Kind::status:
        take_status(line.flags, stamp);
        break;
    case Line::Kind::queued:
        has_confirmed_a_frame_ = true;
        break;
    case Line::Kind::accepted:
    case Line::Kind::refused:
        break;
    }
    answer_ = line.kind;
}

void Adapter::take_unreadable() {
    const auto now = steady_time();
    noise_since_ = std::min(noise_since_, now);
    const bool lasts = now - noise_since_ > longest_noise;
    lines_of_lasting_noise_ += lasts ? 1 : 0;
    lost_on_line_ += is_in_step_ || lasts ? 1 : 0;
}

bool Adapter::is_unintelligible() const {
    return last_heard_ == no_time && lines_of_lasting_noise_ > 1;
}

/// A stamped line that has lost four digits is as long as a whole one without a stamp, which would become data.
bool Adapter::has_usual_form(const Line& line) {
    if (line.frame.type == FrameType::remote)
        return true;
    const int vote = line.has_stamp ? 1 : -1;
    const bool is_usual = stamp_votes_ * vote > -deciding_votes;
    stamp_votes_ = std::clamp(stamp_votes_ + vote, -most_votes, most_votes);
    return is_usual;
}

void Adapter::take_status(std::uint8_t flags, Time stamp) {
    reports_errors_ = (flags & (error_warning | error_passive | bus_error)) != 0;
    if (reports_errors_)
        deliver(bus_error_frame(), stamp);
    if ((flags & (receive_queue_full | data_overrun)) != 0) {
        ++overruns_;
        deliver(overrun_frame(), stamp);
    }
}

void Adapter::deliver(Frame frame, Time stamp) {
    frame.time = stamp;
    frame.bus = name_;
    frame.direction = Direction::received;
    if (inbox_.size() < most_waiting_frames)
        inbox_.push_back(frame);
    else
        ++lost_on_line_;
}

void Adapter::listen(Duration span) {
    for (const auto deadline = steady_time() + span; steady_time() < deadline;)
        take_input(deadline);
}

void Adapter::discard_input(Duration pause, Duration at_most) {
    const auto deadline = steady_time() + at_most;
    auto quiet_at = steady_time() + pause;
    while (steady_time() < std::min(quiet_at, deadline)) {
        auto bytes = port_.read(std::min(quiet_at, deadline));
        quiet_at = bytes.empty() ? quiet_at : steady_time() + pause;
        while (reader_.next(bytes)) {
        }
    }
    // Noise without a line end would swallow the next answer. In a stream, the line may be a frame's start.
    if (steady_time() >= quiet_at)
        reader_ = {};
    inbox_.clear();
    noise_since_ = never;
    is_in_step_ = reports_errors_ = false;
}

void Adapter::discard_output() {
    port_.discard_output();
    unfinished_.clear();
}

} // namespace canvolt::slcan
