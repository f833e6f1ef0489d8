#include "canvolt/sim/served_adapter.hpp"

#include <utility>

namespace canvolt {
namespace {

// The firmwares' transmit queues.
constexpr std::size_t lawicel_queue = 8;
constexpr std::size_t canable_queue = 27;

constexpr std::string_view canable_version = "b158aa7 github.com/normaldotcom/canable2.git\r";

// Of Lawicel's status flags.
constexpr std::uint8_t flag_of_overrun = 0x08;
constexpr std::uint8_t flag_of_error_passive = 0x20;

} // namespace

void ServedAdapter::send(const Frame& frame) {
    if (state_ == State::closed)
        return;
    auto line = slcan::to_line(frame);
    if (stamps_)
        line.insert(line.size() - 1, text("{:04X}", frame.time.time_since_epoch() % 1min / 1ms));
    if (!terminal_.write(line))
        status_flags_ |= flag_of_overrun;
}

bool ServedAdapter::receive(Frame& frame, Time deadline) {
    if (unread_.empty())
        unread_ = terminal_.read(deadline);
    while (const auto line = reader_.next(unread_)) {
        if (line->kind != slcan::Line::Kind::frame) {
            answer(carry_out(line->text));
        } else if (take_for_sending(line->frame)) {
            frame = line->frame;
            return true;
        }
    }
    return false;
}

bool ServedAdapter::take_for_sending(const Frame& frame) {
    auto& wire = simulator_.wire();
    const bool is_taken =
        state_ == State::open && frame.type != FrameType::fd &&
        wire.host_backlog() < (firmware_ == Firmware::lawicel ? lawicel_queue : canable_queue);
    if (is_taken && !wire.host_is_heard())
        status_flags_ |= flag_of_error_passive;
    answer(is_taken ? std::optional<std::string>{frame.id.extended ? "Z" : "z"} : std::nullopt);
    return is_taken;
}

std::optional<std::string> ServedAdapter::carry_out(std::string_view command) {
    if (command.empty())
        return "";
    if (command == "V" && firmware_ == Firmware::canable)
        terminal_.write(canable_version);
    if (command == "V")
        return "V1013";
    if (state_ == State::closed)
        return configure(command);
    if (command == "F")
        return text("F{:02X}", std::exchange(status_flags_, {}));
    if (command != "C")
        return std::nullopt;
    state_ = State::closed;
    status_flags_ = 0;
    simulator_.wire().restart_host();
    return "";
}

std::optional<std::string> ServedAdapter::configure(std::string_view command) {
    const bool is_lawicel = firmware_ == Firmware::lawicel;
    if (const auto rate = slcan::rate_set_by(command))
        simulator_.bench().rate = *rate;
    else if (command == "O")
        state_ = State::open;
    else if (is_lawicel && command == "L")
        state_ = State::listening;
    else if (is_lawicel && (command == "Z0" || command == "Z1"))
        stamps_ = command == "Z1";
    else
        return std::nullopt;
    return "";
}

void ServedAdapter::answer(const std::optional<std::string>& words) {
    if (firmware_ == Firmware::lawicel)
        terminal_.write(words ? *words + slcan::line_end : std::string{slcan::bell});
}

void ServedAdapter::close() {
    if (!simulator_.wire().host_is_heard())
        simulator_.bench().rate = first_rate_;
}

} // namespace canvolt
