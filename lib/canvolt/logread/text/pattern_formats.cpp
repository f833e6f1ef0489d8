#include "canvolt/logread/text/pattern_formats.hpp"

#include "canvolt/support/text.hpp"
#include "canvolt/table/stamp.hpp"

#include <algorithm>

namespace canvolt {
namespace {

std::vector<LinePattern> lines_like(std::initializer_list<std::string_view> patterns,
                                    const PatternDialect& dialect = {}) {
    std::vector<LinePattern> compiled;
    compiled.reserve(patterns.size());
    for (const auto pattern : patterns)
        compiled.emplace_back(pattern, dialect);
    return compiled;
}

constexpr NumberHabits in_hex(std::optional<std::int64_t> unit = {}) {
    return {unit, 16, 16};
}

// clang-format off
std::vector<PatternFormat> make_pattern_formats() {
    using namespace line_flag;
    using time_unit::millisecond;
    using time_unit::second;

    // Before version 3, python-can wrote three bits: remote, extended and error.
    const PatternDialect python_can{{
        {"e", error}, {"f", fd}, {"bs", rate_switch}, {"ei", error_passive}, {"000", standard},
        {"100", standard | remote}, {"010", extended}, {"110", extended | remote}, {"001", error}, {"011", error}}};
    const PatternDialect can_king{{
        {"e", error_passive}, {"f", fd}, {"b", rate_switch}, {"o", overrun}, {"w", 0}, {"n", 0}}};
    const PatternDialect memorator{.flags = {
        {"e", 0}, {"f", fd}, {"b", rate_switch}, {"p", error_passive}, {"w", 0}, {"#", overrun}, {"trigger", event}},
        .has_length_codes = true};
    const PatternDialect crtd{{
        {"11", standard}, {"29", extended}, {"cer", error}, {"cxx", event}, {"cev", event}, {"cst", event},
        {"cmt", event}, {"cbc", event}, {"cdp", event}, {"cdr", event}, {"cfc", event}, {"cfa", event}}};
    const PatternDialect flexcan{{{"overrun: 0", 0}, {"overrun: 1", overrun}, {"ext: 0", standard}, {"ext: 1", extended}}};

    return {
        // python-can's print:  Timestamp: 1710322200.010000  ID: 18ab3401  X Rx  DL: 3  01 02 03  Channel: can0
        {.patterns = lines_like({"{skip}timestamp:{time} id:{id} {flags} dl{skip}:{len} {data}{skip}channel:{bus}",
                                 "{skip}timestamp:{time} id:{id} {flags} dl{skip}:{len} {data}{skip}"}, python_can),
         .numbers = in_hex(second), .first_channel = 0},

        // Kvaser CanKing:  0  18AB3401 X  3  01  02  03  0.030000 R
        {.patterns = lines_like({"{bus} {id} {flags} {len} {data} {time} {dir}",
                                 "{bus} {flags} {time} {dir}",
                                 "{bus} {skip} {flags} {time} {dir}"}, can_king),
         .numbers = {second}, .first_channel = 0, .may_have_gaps = true},

        // Kvaser Memorator:  12.160000  1  18FF50E5x  Rx  3  0C 80 00  17
        {.patterns = lines_like({"{time} {bus} {id}{flags} {dir} {flags} {len} {data} {number}",
                                 "{time} {bus} {flags}{skip}",
                                 "{time} {flags}{skip}"}, memorator),
         .numbers = {second}},

        // PCAN-Explorer:  2  12140.000  1  355  Msg_1  Rx Data  4  32 00 64 00
        {.patterns = lines_like({"{number} {time} {bus} {id} {dir} {flags} {len} {data}",
                                 "{number} {time} {bus} {id} {skip} {dir} {flags} {len} {data}",
                                 "{number} {time} {bus} {dir} {flags}{skip}"}),
         .numbers = in_hex(millisecond)},

        // CRTD, from OVMS and SavvyCAN:  12.160000 2R29 18FF50E5 0C 80 00
        {.patterns = lines_like({"{time} {bus}{dir}{flags} {id} {data}", "{time} {bus}{flags}{skip}"}, crtd),
         .numbers = in_hex(second)},

        // Microchip CAN BUS Analyzer:  12140;RX;0x00000355;4;0x32;0x00;0x64;0x00;
        {.patterns = lines_like({"{time};{dir};{id}{flags};{len};{data}"}), .numbers = {millisecond}},

        // FlexCAN_T4:  MB 0  OVERRUN: 0  LEN: 2 EXT: 0 TS: 4711 ID: 355 Buffer: 32 0
        {.patterns = lines_like({"mb {number} {flags} len:{len} {flags} ts:{number} id:{id} buffer:{data}"}, flexcan),
         .numbers = in_hex(), .is_console = true},

        // MCP_CAN and its many imitations:  Extended ID: 0x18FF50E5  DLC: 2  Data: 0x0C 0x80
        {.patterns = lines_like({"{flags} id:{id} dlc:{len} data:{data}",
                                 "{skip}id:{id}{skip}dlc:{len}{skip}data:{data}",
                                 "{skip}id:{id}{skip}len{skip}:{len}{skip}data:{data}"}),
         .is_console = true},

        // The same with no length:  CAN ID: 0x355 Data: 32 00 64 00
        {.patterns = lines_like({"{skip}id:{id}{skip}data:{data}"}), .is_console = true},

        // A firmware's own log:  [Pack] Received CAN message: 0x355 - 32 00 64 00
        {.patterns = lines_like({"{skip}can message:{id} - {data}"}), .numbers = in_hex(), .is_console = true},

        // arduino-mcp2515:  355 4 32 0 64 0
        {.patterns = lines_like({"{id} {len} {data}"}), .is_console = true},

        // The same after millis(), and CANHacker:  12140  355  4  32 0 64 0
        {.patterns = lines_like({"{time} {id} {len} {data}"}), .is_console = true},

        // CarBus Analyzer:  12,140  1  0004  355  4  32 00 64 00  00000000  2 d
        // It is last, because the lines of the two rows above can fit it by chance.
        {.patterns = lines_like({"{time} {bus} {number} {id} {len} {data} {skip}"}), .numbers = in_hex(second)},
    };
}
// clang-format on

/// Removes the time of day that a serial monitor puts before each line, and returns it. The Arduino IDE writes
/// `10:00:12.120 -> `, PlatformIO `10:00:12.120 > `, and others put it in brackets.
std::string_view take_monitor_time(std::string_view& line) {
    if (line.size() < 4 || (line[2] != ':' && line[3] != ':'))
        return {};
    auto rest = line;
    auto time = take_word(rest);
    if (time.starts_with('[') && time.ends_with(']'))
        time = time.substr(1, time.size() - 2);
    else if (const auto arrow = take_word(rest); arrow != "->" && arrow != ">")
        return {};
    if (time.find_first_not_of("0123456789:.,") != std::string_view::npos)
        return {};
    line = rest;
    return time;
}

/// In lower case, with one blank between words.
std::string plain_words(std::string_view line) {
    std::string words;
    for (auto word = take_word(line); !word.empty(); word = take_word(line))
        words.append(words.empty() ? "" : " ").append(lower(word));
    return words;
}

} // namespace

PatternFit PatternFormat::match(std::string_view line, LineFields& fields) const {
    const auto whole_size = line.size();
    const auto monitor_time = is_console ? take_monitor_time(line) : std::string_view{};
    PatternFit best;
    for (const auto& pattern : patterns) {
        auto fit = pattern.match(line, fields);
        fit.position += whole_size - line.size();
        if (&pattern == &patterns.front() || fit.degree > best.degree)
            best = fit;
        if (fit)
            break;
    }
    fields.data_end += whole_size - line.size();
    if (fields.time.empty())
        fields.time = monitor_time;
    return best;
}

bool PatternFormat::is_shown_by(std::string_view line) const {
    LineFields fields;
    if (!match(line, fields) || fields.id.empty())
        return false;
    // Any table of small numbers has rows that fit `{id} {len} {data}`, but none has a byte such as E8. In
    // `7E8 02 41 0C`, the 02 is more likely data than a length.
    const auto has_hex_letter = [](const LineFields::Byte& byte) { return !to_unsigned(byte.digits); };
    return patterns.front().has_words() ||
           (fields.byte_count >= 2 && !fields.is_padded && !fields.length_digits.starts_with('0') &&
            (!to_unsigned(fields.id) ||
             std::ranges::any_of(std::span{fields.bytes}.first(fields.byte_count), has_hex_letter)));
}

const std::vector<PatternFormat>& pattern_formats() {
    static const auto formats = make_pattern_formats();
    return formats;
}

bool is_pattern_title(std::string_view line) {
    const auto words = plain_words(line);
    return words.starts_with("chn identifier") || words == "kvaser memorator log" ||
           words == "can bus analyzer" || words.starts_with("@ text @") || words == ";| time offset [ms]" ||
           words == "id dlc data";
}

bool read_pattern_setting(std::string_view line, NumberHabits& numbers) {
    const auto words = plain_words(line);
    const auto base = words.ends_with("dec") ? 10 : 16;
    if (words.starts_with("format of id field:")) // Memorator
        numbers.id_base = base;
    else if (words.starts_with("format of data field:"))
        numbers.data_base = base;
    else if (words.starts_with("@ text @")) // CarBus Analyzer, whose version 3 went from ms to us
        numbers.fraction_unit = words.starts_with("@ text @ 2") ? 1ms : Duration{1us};
    else
        return false;
    return true;
}

} // namespace canvolt
