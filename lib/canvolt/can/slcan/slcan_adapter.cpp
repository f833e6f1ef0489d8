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
/// Before the first frame, this many lines may be a greeting or noise from opening the port. More are a loss.
constexpr std::uint64_t most_lines_of_noise = 2;
/// A lead of this many frames shows which timestamps the adapter adds.
constexpr int deciding_votes = 3;
constexpr int most_votes = 8;

/// Whether the line has as many hex digits in a row as the shortest frame, `t1230`.
bool resembles_frame(std::string_view line) {
    const auto is_hex = [](char digit, int /*unused*/) { return hex_value(digit) != not_hex; };
    return std::search_n(line.begin(), line.end(), 4, 0, is_hex) != line.end();
}

} // namespace

void Adapter::tell(std::string_view command) {
    write(std::string{command} + line_end);
}

Adapter::Answer Adapter::ask(std::string_view command, Duration span) {
    tell(command);
    return await_answer(span);
}

std::string Adapter::ask_for_text(std::string_view command, Duration span) {
    constexpr std::string_view ends = "\r\a\x06";
    constexpr std::size_t longest_text = 1024;
    tell(command);
    std::string answer;
    for (const auto deadline = steady_time() + span; answer.size() < longest_text;) {
        const bool is_late = steady_time() >= deadline;
        answer += port_.read(deadline);
        // A bare line end is no text. It may be a late answer to an earlier command.
        if (is_late || answer.find_first_of(ends, answer.find_first_not_of("\r\n\x06")) != std::string::npos)
            break;
    }
    return answer;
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
        has_frame_since_opening_ = true;
        lines_of_noise_ = 0;
        last_heard_ = steady_time();
        if (has_usual_form(line))
            return deliver(line.frame, stamp);
        ++lost_on_line_;
        return;
    case Line::Kind::unreadable:
        return take_unreadable(line.text);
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

void Adapter::take_unreadable(std::string_view line) {
    if (++lines_of_noise_ > most_lines_of_noise || has_frame_since_opening_ || resembles_frame(line))
        lost_on_line_ += std::exchange(lines_of_noise_, 0);
}

bool Adapter::is_unintelligible() const {
    return last_heard_ == no_time && lost_on_line_ > 1;
}

/// A line with a timestamp that loses four digits looks like a whole line without one. Its timestamp would then
/// be read as data.
bool Adapter::has_usual_form(const Line& line) {
    if (line.frame.type == FrameType::remote)
        return true;
    if (stamp_votes_ == 0)
        usual_stamp_digits_ = line.stamp_digits;
    if (line.stamp_digits != usual_stamp_digits_)
        return stamp_votes_-- < deciding_votes;
    stamp_votes_ = std::min(stamp_votes_ + 1, most_votes);
    return true;
}

void Adapter::take_status(std::uint8_t flags, Time stamp) {
    reports_errors_ = (flags & status_bits_.bus_errors) != 0;
    if (reports_errors_)
        deliver(bus_error_frame(), stamp);
    const bool is_known = reports_overrun_ && status_bits_.overrun_stays_set;
    reports_overrun_ = (flags & status_bits_.overrun) != 0;
    if (reports_overrun_ && !is_known) {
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
    lines_of_noise_ = 0;
    has_frame_since_opening_ = reports_errors_ = false;
}

void Adapter::discard_output() {
    port_.discard_output();
    unfinished_.clear();
}

} // namespace canvolt::slcan
