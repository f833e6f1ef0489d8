#include "canvolt/logfile/candump_line.hpp"

#include "canvolt/support/text.hpp"

#include <algorithm>
#include <utility>

namespace canvolt {
namespace {

using Kind = CandumpLine::Kind;

bool is_hex(std::string_view word) {
    return !word.empty() && std::ranges::none_of(word, [](char digit) { return hex_value(digit) == not_hex; });
}

bool is_compact_frame(std::string_view word) {
    const auto [identifier, data] = cut(word, '#');
    return data && is_hex(identifier);
}

/// `[8]`, or `{8}` where candump shows the raw length code.
bool is_length(std::string_view word) {
    return word.size() > 1 && (word[0] == '[' || word[0] == '{') && hex_value(word[1]) != not_hex;
}

std::string_view next_word(std::string_view text) {
    return take_word(text);
}

/// `$ candump can0`, `pi@bench:~ $ candump can0`, `[root@bench ~]# `, `PS C:\> `, `(venv) me@bench:~$ `.
bool is_prompt(std::string_view line) {
    for (int words = 0; words < 3; ++words) {
        const auto word = take_word(line);
        if (word.empty() || is_compact_frame(word) || is_length(word))
            return false;
        if (contains("$#>%", word.substr(word.size() - 1)) || word == "\xE2\x9D\xAF")
            return true;
    }
    return false;
}

/// What `candump -e` prints under an error frame.
bool explains_error(std::string_view word) {
    static constexpr std::array beginnings{"tx-timeout",
                                           "lost-arbitration",
                                           "controller-problem",
                                           "protocol-violation",
                                           "transceiver-status",
                                           "no-acknowledgement",
                                           "bus-off",
                                           "bus-error",
                                           "restarted-after",
                                           "error-counter"};
    return std::ranges::any_of(beginnings,
                               [word](const char* start) { return lower(word).starts_with(start); });
}

Kind kind_of_words(std::string_view line) {
    const auto first = next_word(line);
    if (equal_ignoring_case(first, "DROPCOUNT:") || line.starts_with("# lost "))
        return Kind::loss;
    if (line.empty() || line.front() == '#' || line.front() == ';' || line.starts_with("//") ||
        line.starts_with("```") || is_prompt(line) || explains_error(first))
        return Kind::remark;
    return Kind::other;
}

Flaw take_time(std::string_view& line, Frame& frame, CandumpLine& parsed) {
    auto [stamp, rest] = cut(line.substr(1), ')');
    if (!rest)
        return "the line ends within its time";
    line = *rest;
    const auto first = take_word(stamp);
    if (!trim(stamp).empty()) {
        frame.time = from_local(first, trim(stamp)).value_or(no_time);
    } else if (const auto micros = to_fixed(first, 6)) {
        frame.time = Time{Duration{*micros}};
        parsed.maybe_delta = first.find('.') == 3;
    }
    return frame.time == no_time ? "the time is unreadable" : nullptr;
}

Direction to_direction(std::string_view word, std::string_view received, std::string_view sent) {
    if (equal_ignoring_case(word, received))
        return Direction::received;
    return equal_ignoring_case(word, sent) ? Direction::sent : Direction::unknown;
}

Flaw parse_compact(std::string_view line, Frame& frame, CandumpLine& parsed) {
    const auto word = take_word(line);
    // CAN XL: VVPPP#FF:SS:AAAAAAAA#data, or PPP###... from early versions.
    if (const auto after = *cut(word, '#').after; after.starts_with("##") || after.find(':') == 2) {
        parsed.kind = Kind::xl_frame;
        return nullptr;
    }
    if (const auto* flaw = parse_frame(word, frame))
        return flaw;
    line = trim(line);
    frame.direction = to_direction(line, "R", "T");
    if (!line.empty() && frame.direction == Direction::unknown)
        return "there is more after the frame";
    const auto full_length = frame.type == FrameType::fd ? Frame::fd_size : Frame::classic_size;
    parsed.open_ended = line.empty() && frame.type != FrameType::remote && frame.length < full_length;
    return nullptr;
}

Flaw take_length(std::string_view& line, Frame& frame) {
    const auto word = take_word(line);
    const bool raw_code = word.front() == '{';
    const auto digits = word.substr(1, word.size() - 2);
    const auto length =
        word.back() == (raw_code ? '}' : ']') ? to_unsigned(digits, raw_code ? 16 : 10) : std::nullopt;
    // candump gives a CAN FD frame's length two digits.
    const bool fd = !raw_code && digits.size() == 2 && frame.type != FrameType::error;
    if (!length || *length > (fd ? Frame::fd_size : raw_code ? 15 : Frame::classic_size))
        return "bad length";
    frame.length = static_cast<std::uint8_t>(*length);
    if (fd)
        frame.type = FrameType::fd;
    else
        frame.extra = frame.length > Frame::classic_size ? std::exchange(frame.length, Frame::classic_size) : 0;
    return nullptr;
}

/// Hex or binary bytes between blanks, or joined by backticks in reverse order.
Flaw take_bytes(std::string_view& line, Frame& frame) {
    const bool swapped = contains(next_word(line), "`");
    std::optional<std::string_view> joined = swapped ? take_word(line) : "";
    std::size_t width = 0;
    for (std::size_t index = 0; index < frame.length; ++index) {
        const auto halves = swapped ? cut(joined.value_or(""), '`') : Halves{take_word(line), std::nullopt};
        const auto digits = halves.before;
        joined = halves.after;
        width = index == 0 ? digits.size() : width;
        const auto byte = to_unsigned(digits, width == 8 ? 2 : 16);
        if (digits.empty() || digits.size() != width)
            return "fewer data bytes than its length says";
        if (!byte || (width != 2 && width != 8))
            return "the data is not hexadecimal";
        frame.data[swapped ? frame.length - 1 - index : index] = static_cast<std::uint8_t>(*byte);
    }
    return swapped && joined ? "more data bytes than its length says" : nullptr;
}

Flaw parse_columns(std::string_view line, Frame& frame, CandumpLine& parsed) {
    const auto identifier = take_word(line);
    if (!is_length(next_word(line)))
        return "the line holds no whole frame";
    if (next_word(line).size() == 6 && next_word(line).back() == ']') {
        parsed.kind = Kind::xl_frame; // its length has four digits
        return nullptr;
    }
    std::fill_n(frame.data.begin(), Frame::classic_size, 0);
    if (const auto* flaw = parse_identifier(identifier, frame))
        return flaw;
    if (const auto* flaw = take_length(line, frame))
        return flaw;
    if (frame.type == FrameType::data && equal_ignoring_case(next_word(line), "remote")) {
        frame.type = FrameType::remote;
        return nullptr;
    }
    if (const auto* flaw = take_bytes(line, frame))
        return flaw;
    const auto rest = next_word(line);
    if (rest.empty() || rest.front() == '\'' || rest.front() == '`' || equal_ignoring_case(rest, "ERRORFRAME"))
        return nullptr;
    return is_hex(rest) ? "more data bytes than its length says" : "there is more after the frame";
}

bool starts_with_frame(std::string_view line) {
    const auto first = take_word(line);
    return is_compact_frame(first) || (is_hex(first) && is_length(next_word(line)));
}

/// Removes the interface's name and the columns of `candump -x`.
void take_bus(std::string_view& line, Frame& frame, CandumpLine& parsed) {
    if (!starts_with_frame(line))
        parsed.bus = take_word(line);
    frame.direction = to_direction(next_word(line), "RX", "TX");
    frame.extra = 0;
    if (frame.direction == Direction::unknown)
        return;
    take_word(line);
    const bool rate_switch = equal_ignoring_case(take_word(line), "B");
    const bool error_passive = equal_ignoring_case(take_word(line), "E");
    frame.extra = static_cast<std::uint8_t>((rate_switch ? 1 : 0) | (error_passive ? 2 : 0));
}

Flaw parse_after_time(std::string_view line, Frame& frame, CandumpLine& parsed) {
    take_bus(line, frame, parsed);
    if (frame.time == no_time && !starts_with_frame(line)) {
        parsed.kind = Kind::other;
        return nullptr;
    }
    if (parsed.bus.size() > longest_bus_name || !std::ranges::all_of(parsed.bus, is_printable))
        return "the interface's name is unreadable";
    return is_compact_frame(next_word(line)) ? parse_compact(line, frame, parsed)
                                             : parse_columns(line, frame, parsed);
}

} // namespace

CandumpLine parse_candump_line(std::string_view line, Frame& frame) {
    CandumpLine parsed{.kind = Kind::frame};
    line = trim(line);
    while (line.starts_with("^C") || line.starts_with("^c"))
        line = trim(line.substr(2));
    while (line.ends_with("^C") || line.ends_with("^c")) {
        line = trim(line.substr(0, line.size() - 2));
        parsed.interrupted = true;
    }
    if (line.empty() || line.front() == '#' || contains("$>%;", next_word(line)))
        return {.kind = kind_of_words(line)};

    frame.time = no_time;
    auto rest = line;
    if (line.front() == '(' && (line.size() == 1 || is_digit(line[1]) || line[1] == '-'))
        parsed.flaw = take_time(rest, frame, parsed);
    if (parsed.flaw == nullptr)
        parsed.flaw = parse_after_time(rest, frame, parsed);
    if (parsed.flaw != nullptr)
        parsed.kind = Kind::damaged;
    if (parsed.kind == Kind::other)
        parsed.kind = kind_of_words(line);
    return parsed;
}

std::string_view without_colour(std::string_view line, std::string& storage) {
    if (!contains(line, "\033["))
        return line;
    storage.clear();
    while (!line.empty()) {
        const auto code = std::min(line.find("\033["), line.size());
        storage += line.substr(0, code);
        const auto last = line.find_first_not_of("0123456789;?", code + 2);
        line.remove_prefix(last == std::string_view::npos ? line.size() : last + 1);
    }
    return storage;
}

} // namespace canvolt
