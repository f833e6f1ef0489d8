#include "canvolt/logread/text/candump_line.hpp"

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

/// Older programs write `<0x123>`.
std::string_view without_decoration(std::string_view identifier) {
    if (identifier.starts_with('<') && identifier.ends_with('>'))
        identifier = identifier.substr(1, identifier.size() - 2);
    return identifier.starts_with("0x") || identifier.starts_with("0X") ? identifier.substr(2) : identifier;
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
    // Release 0.1 marked the gap of an unplugged adapter only with `# can0 was unplugged`.
    if (equal_ignoring_case(first, "DROPCOUNT:") || line.starts_with("# lost ") ||
        (line.starts_with("# ") && line.ends_with(" was unplugged")))
        return Kind::loss;
    if (line.empty() || line.front() == '#' || line.front() == ';' || line.starts_with("//") ||
        line.starts_with("```") || line.starts_with("-- ") || is_prompt(line) || explains_error(first))
        return Kind::remark;
    return Kind::other;
}

Flaw take_time(std::string_view& line, Frame& frame, CandumpLine& parsed, Places& places) {
    const auto [inside, rest] = cut(line.substr(1), ')');
    if (!rest)
        return "the line ends within its time";
    line = *rest;
    const auto stamp = trim(inside);
    if (contains(stamp, ":")) {
        parsed.date = parse_date(stamp);
        frame.time = parsed.date ? parsed.date->time(false).value_or(no_time) : no_time;
        places.stamp = parsed.date ? std::optional{parsed.date->clock} : std::nullopt;
    } else if (places.stamp =
                   stamp.find_first_of("xXeE") == std::string_view::npos ? number_stamp(stamp) : std::nullopt;
               places.stamp) {
        frame.time = Time{places.stamp->value};
        parsed.maybe_delta = stamp.starts_with('0') && places.stamp->digits[0].text.size() == 3;
    }
    return frame.time == no_time ? "the time is unreadable" : nullptr;
}

/// An identifier without its leading zeros, such as A5. It needs an interface's name before it, because a paste
/// may start in the middle of an identifier.
bool is_odd_identifier(std::string_view digits, const CandumpLine& parsed) {
    return !parsed.bus.empty() && digits.size() != 3 && digits.size() < 8 && is_hex(digits);
}

std::string padded_identifier(std::string_view digits) {
    const auto value = static_cast<std::uint32_t>(to_unsigned(digits, 16).value_or(0));
    return to_string(CanId{value, value > CanId::largest_standard});
}

Direction to_direction(std::string_view word, std::string_view received, std::string_view sent) {
    if (equal_ignoring_case(word, received))
        return Direction::received;
    return equal_ignoring_case(word, sent) ? Direction::sent : Direction::unknown;
}

Flaw parse_compact(std::string_view line, Frame& frame, CandumpLine& parsed, Places& places) {
    const auto word = take_word(line);
    const auto [identifier, data] = cut(word, '#');
    // CAN XL: VVPPP#FF:SS:AAAAAAAA#data, or PPP###... from early versions.
    if (data->starts_with("##") || data->find(':') == 2) {
        parsed.kind = Kind::xl_frame;
        return nullptr;
    }
    places.id = identifier;
    parsed.odd_identifier = frame.time != no_time && is_odd_identifier(identifier, parsed);
    if (const auto* flaw = parsed.odd_identifier
                               ? parse_frame(text("{}#{}", padded_identifier(identifier), *data), frame)
                               : parse_frame(word, frame))
        return flaw;
    for (std::size_t index = 0;
         frame.type == FrameType::data && data->size() == 2U * frame.length && index < frame.length; ++index)
        places.bytes[index] = data->data() + 2 * index;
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
Flaw take_bytes(std::string_view& line, Frame& frame, Places& places) {
    // `candump -S -a` puts backticks round the text too, which is all that a frame with no data has.
    const bool swapped = frame.length > 0 && contains(next_word(line), "`");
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
        const auto place = swapped ? frame.length - 1 - index : index;
        frame.data[place] = static_cast<std::uint8_t>(*byte);
        if (width == 2 && place < places.bytes.size())
            places.bytes[place] = digits.data();
    }
    return swapped && joined ? "more data bytes than its length says" : nullptr;
}

Flaw parse_columns(std::string_view line, Frame& frame, CandumpLine& parsed, Places& places) {
    const auto identifier = places.id = without_decoration(take_word(line));
    if (!is_length(next_word(line)))
        return "the line holds no whole frame";
    if (next_word(line).size() == 6 && next_word(line).back() == ']') {
        parsed.kind = Kind::xl_frame; // its length has four digits
        return nullptr;
    }
    std::fill_n(frame.data.begin(), Frame::classic_size, 0);
    parsed.odd_identifier = is_odd_identifier(identifier, parsed);
    if (const auto* flaw = parsed.odd_identifier ? parse_identifier(padded_identifier(identifier), frame)
                                                 : parse_identifier(identifier, frame))
        return flaw;
    if (const auto* flaw = take_length(line, frame))
        return flaw;
    if (frame.type == FrameType::data && equal_ignoring_case(next_word(line), "remote")) {
        frame.type = FrameType::remote;
        return nullptr;
    }
    if (const auto* flaw = take_bytes(line, frame, places))
        return flaw;
    const auto rest = next_word(line);
    const bool shows_ascii = rest.starts_with('\'') || rest.starts_with('`');
    if (shows_ascii)
        places.tail = trim(line).substr(1);
    if (rest.empty() || shows_ascii || equal_ignoring_case(rest, "ERRORFRAME"))
        return nullptr;
    return is_hex(rest) ? "more data bytes than its length says" : "there is more after the frame";
}

bool starts_with_frame(std::string_view line) {
    const auto first = take_word(line);
    return is_compact_frame(first) || (is_hex(without_decoration(first)) && is_length(next_word(line)));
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

Flaw parse_after_time(std::string_view line, Frame& frame, CandumpLine& parsed, Places& places) {
    take_bus(line, frame, parsed);
    if (frame.time == no_time && !starts_with_frame(line)) {
        parsed.kind = Kind::other;
        return nullptr;
    }
    if (parsed.bus.size() > longest_bus_name || !std::ranges::all_of(parsed.bus, is_printable))
        return "the interface's name is unreadable";
    return is_compact_frame(next_word(line)) ? parse_compact(line, frame, parsed, places)
                                             : parse_columns(line, frame, parsed, places);
}

CandumpLine parse_bare_line(std::string_view line, Frame& frame, Places& places) {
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
        parsed.flaw = take_time(rest, frame, parsed, places);
    if (parsed.flaw == nullptr)
        parsed.flaw = parse_after_time(rest, frame, parsed, places);
    if (parsed.flaw != nullptr)
        parsed.kind = Kind::damaged;
    if (parsed.kind == Kind::other)
        parsed.kind = kind_of_words(line);
    return parsed;
}

/// The size of what a journal, `grep` or a container's log put before candump's line, or 0.
std::size_t prefix_size(std::string_view line) {
    // Mar 13 09:30:00 bench candump[412]:
    const auto colon = line.find(": ");
    const auto before = line.substr(0, colon);
    if (colon != std::string_view::npos && (before.ends_with(']') || std::ranges::count(before, ':') >= 2))
        return colon + 2;
    // Any other prefix counts only if candump's time follows it.
    const auto time = line.find('(');
    const auto prefix = line.substr(0, time);
    const bool is_set_off = prefix.ends_with(' ') || prefix.ends_with('\t') || prefix.ends_with(':');
    const bool is_text = std::ranges::all_of(prefix, [](char letter) {
        return letter != '#' && (letter == '\t' || is_printable(static_cast<unsigned char>(letter)));
    });
    return time != std::string_view::npos && is_set_off && is_text ? time : 0;
}

} // namespace

CandumpLine parse_candump_line(std::string_view line, Frame& frame, Places& places) {
    const auto parsed = parse_bare_line(line, frame, places);
    const auto prefix = line.substr(0, parsed.kind == Kind::other ? prefix_size(line) : 0);
    if (prefix.empty())
        return parsed;
    auto inner = parse_bare_line(line.substr(prefix.size()), frame, places);
    places.unread.push_back(prefix);
    if (!prefix.ends_with(": "))
        return inner.kind == Kind::frame || inner.kind == Kind::xl_frame ? inner : parsed;
    // A journal also holds what the service's manager says of it.
    inner.kind = inner.kind == Kind::other && contains(prefix, "systemd") ? Kind::remark : inner.kind;
    return inner;
}

CandumpLine parse_candump_line(std::string_view line, Frame& frame) {
    Places unused;
    return parse_candump_line(line, frame, unused);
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
