#include "canvolt/can/slcan/slcan_text.hpp"

#include "canvolt/support/digits.hpp"
#include "canvolt/support/text.hpp"

#include <algorithm>
#include <utility>

namespace canvolt::slcan {
namespace {

using Kind = Line::Kind;

struct RateCommand {
    std::string_view command;
    Bitrate rate;
};

// S7 is 800k to a Lawicel and 750k to a CANable.
constexpr std::array<RateCommand, 8> rate_commands{{{"S0", 10_kbps},
                                                    {"S1", 20_kbps},
                                                    {"S2", 50_kbps},
                                                    {"S3", 100_kbps},
                                                    {"S4", 125_kbps},
                                                    {"S5", 250_kbps},
                                                    {"S6", 500_kbps},
                                                    {"S8", 1000_kbps}}};

/// Lawicel's timestamp has 4 digits, and that of Seeed's Arduino sketch has 8.
constexpr std::size_t longest_stamp = 8;
/// A CAN FD frame of 29 bits with a stamp.
constexpr std::size_t longest_line = 1 + 8 + 1 + 2 * Frame::fd_size + longest_stamp;
/// A letter and the four digits of a version.
constexpr std::size_t longest_word = 5;

/// The letters that start a frame. A capital stands for 29 bits, and so does the CANdapter's `x`.
constexpr std::string_view classic_letters = "tTrRx";
/// CANable 2's, for CAN FD without and with a switch of the bit rate.
constexpr std::string_view fd_letters = "dDbB";
constexpr std::uint8_t fd_bitrate_switch = 1;

bool is_one_of(char letter, std::string_view letters) {
    return letters.find(letter) != std::string_view::npos;
}

bool is_all_hex(std::string_view digits) {
    return std::ranges::none_of(digits, [](char digit) { return hex_value(digit) == not_hex; });
}

std::uint32_t hex_number(std::string_view digits) {
    std::uint32_t value = 0;
    for (const char digit : digits)
        value = value << 4 | hex_value(digit);
    return value;
}

void set_type_and_length(char letter, std::uint8_t length_code, Frame& frame) {
    if (is_one_of(letter, fd_letters)) {
        frame.type = FrameType::fd;
        frame.length = fd_lengths[length_code];
        frame.extra = is_one_of(letter, "bB") ? fd_bitrate_switch : 0;
        return;
    }
    frame.type = is_one_of(letter, "rR") ? FrameType::remote : FrameType::data;
    frame.length = std::min<std::uint8_t>(length_code, Frame::classic_size);
    frame.extra = length_code > Frame::classic_size ? length_code : 0;
}

/// With no checksum, the exact length is all that tells a whole line from a damaged one.
std::optional<Line> frame_in(std::string_view line) {
    const char letter = line.front();
    const bool extended = letter < 'a' || letter == 'x';
    const std::size_t id_digits = extended ? 8 : 3;
    if (line.size() < id_digits + 2 || !is_all_hex(line.substr(1)))
        return std::nullopt;
    Frame frame;
    // Some firmwares leave their driver's flag for 29 bits in the identifier.
    frame.id = {hex_number(line.substr(1, id_digits)) & ~CanId::extended_flag, extended};
    set_type_and_length(letter, hex_value(line[1 + id_digits]), frame);

    const auto data = line.substr(id_digits + 2);
    const auto holds = [&data](std::size_t bytes) {
        return data.size() == 2 * bytes || data.size() == 2 * bytes + 4 ||
               data.size() == 2 * bytes + longest_stamp;
    };
    // A CANable writes data bytes after a remote frame too, as many as the frame's length.
    if (!frame.id.valid() || !(holds(frame.bytes().size()) || holds(frame.length)))
        return std::nullopt;
    for (std::size_t index = 0; index < frame.bytes().size(); ++index)
        frame.data[index] = static_cast<std::uint8_t>(hex_number(data.substr(2 * index, 2)));
    return Line{Kind::frame, line, frame, data.size() - 2 * frame.bytes().size()};
}

Line classify(std::string_view line) {
    if (line == "z" || line == "Z")
        return {Kind::queued, line};
    if (line.size() == 3 && line.front() == 'F' && is_all_hex(line))
        return {
            .kind = Kind::status, .text = line, .flags = static_cast<std::uint8_t>(hex_number(line.substr(1)))};
    if (is_one_of(line.front(), classic_letters) || is_one_of(line.front(), fd_letters)) {
        if (const auto frame = frame_in(line))
            return *frame;
    }
    const bool is_command = line == "C" || line == "F" || is_one_of(line.front(), "LMNOSVZv");
    return {is_command && line.size() <= longest_word ? Kind::word : Kind::unreadable, line};
}

} // namespace

std::optional<Line> LineReader::next(std::string_view& bytes) {
    while (!bytes.empty()) {
        const char byte = bytes.front();
        // None of these is a hex digit, so it starts a new line even if the last one has lost its end.
        const bool starts_anew = byte == bell || is_one_of(byte, classic_letters);
        if (starts_anew && !pending_.empty())
            return Line{Kind::unreadable, take_pending()};
        bytes.remove_prefix(1);
        const bool follows_acknowledge = std::exchange(last_byte_, byte) == acknowledge;
        if (byte == bell)
            return Line{Kind::refused};
        if (byte != line_end && byte != '\n' && byte != acknowledge)
            keep(byte);
        else if (!pending_.empty())
            return classify(take_pending());
        else if (byte == acknowledge || (byte == line_end && !follows_acknowledge))
            return Line{Kind::accepted};
    }
    return std::nullopt;
}

void LineReader::keep(char byte) {
    if (pending_.size() <=
        longest_line) // keep one byte too many, so that a longer line is never taken as a frame
        pending_ += byte;
}

std::string_view LineReader::take_pending() {
    std::swap(line_, pending_);
    pending_.clear();
    return line_;
}

std::string to_line(const Frame& frame) {
    std::array<char, longest_line> line{};
    auto* out = line.data();
    *out++ = classic_letters[(frame.type == FrameType::remote ? 2U : 0U) + (frame.id.extended ? 1U : 0U)];
    out = put_hex(out, frame.id.value, frame.id.extended ? 8 : 3);
    out = put_hex(out, frame.length, 1);
    for (const auto byte : frame.bytes())
        out = put_hex(out, byte, 2);
    *out++ = line_end;
    return {line.data(), out};
}

std::optional<std::string> command_for(Bitrate rate) {
    const auto* found = std::ranges::find(rate_commands, rate, &RateCommand::rate);
    return found == rate_commands.end() ? std::nullopt : std::optional{std::string{found->command}};
}

std::optional<Bitrate> rate_set_by(std::string_view command) {
    const auto* found = std::ranges::find(rate_commands, command, &RateCommand::command);
    return found == rate_commands.end() ? std::nullopt : std::optional{found->rate};
}

std::string list_of_rates() {
    std::vector<std::string> rates;
    rates.reserve(rate_commands.size());
    for (const auto& known : rate_commands)
        rates.push_back(to_string(known.rate));
    return join(rates);
}

} // namespace canvolt::slcan
