// Vector's ASCII log. After its time, a line is one of:
//
//     1  18EBFF00x  Rx  d 8  01 A0 ...  Length = ... ID = 418119424x
//     CANFD  1  Rx  300  [name]  brs esi dlc length  01 02 ...  duration bits flags ...
//     an event, such as "Start of measurement"

#include "canvolt/logfile/reader_parts.hpp"
#include "canvolt/logfile/readers.hpp"
#include "canvolt/support/text.hpp"

#include <algorithm>
#include <utility>

namespace canvolt {
namespace {

int month_of(std::string_view word) {
    // English and German. March's umlaut comes in any encoding, and was "Mrz" on older systems.
    constexpr std::array<std::string_view, 12> months{"jan", "feb", "mar mrz", "apr",     "may mai", "jun",
                                                      "jul", "aug", "sep",     "oct okt", "nov",     "dec dez"};
    if (word.size() >= 3 && word[0] == 'm' &&
        (!is_printable(static_cast<unsigned char>(word[1])) || word.starts_with("mae")))
        return 3;
    const auto* found = std::ranges::find_if(months, [word](std::string_view names) {
        return word.size() >= 3 && contains(names, word.substr(0, 3));
    });
    return found == months.end() ? 0 : static_cast<int>(found - months.begin()) + 1;
}

/// `sat sep 30 10:06:13.191 pm 2017`. Some writers put "pm" after a 24-hour time.
std::optional<Time> parse_date(std::string_view words) {
    take_word(words);
    const int month = month_of(take_word(words));
    const auto day = to_unsigned(take_word(words));
    auto time = to_time_of_day(take_word(words));
    auto word = take_word(words);
    if (time && (word == "am" || word == "pm")) {
        *time = *time < 13h ? *time % 12h + (word == "pm" ? 12h : 0h) : *time;
        word = take_word(words);
    }
    const auto year = to_unsigned(word);
    if (!day || !time || !year)
        return std::nullopt;
    return from_local({static_cast<int>(*year % 10'000), month, static_cast<int>(*day % 100), *time});
}

bool is_direction(std::string_view word) {
    return word == "rx" || word == "tx";
}

class AscReader final : public LineFormat {
public:
    using LineFormat::LineFormat;

private:
    Flaw parse(std::string_view line, Frame& frame) override {
        lower_case_ = lower(line);
        std::string_view words = lower_case_;
        const auto first = take_word(words);
        const auto offset = to_fixed(first, 6);
        if (!offset)
            return read_header(first, words);
        elapsed_ =
            std::clamp<Duration>((relative_ ? elapsed_ : 0s) + Duration{*offset}, -24h * 36'500, 24h * 36'500);
        frame.time = start_ + elapsed_;

        auto channel_word = take_word(words);
        const bool fd_line = channel_word == "canfd";
        const auto channel = to_unsigned(fd_line ? take_word(words) : channel_word);
        if (!channel)
            return lines_.was_complete() || (!fd_line && !channel_word.empty()) ? no_frame : "cut";
        frame.bus = channel_name_from_one(*channel);
        return fd_line ? parse_fd_line(words, frame) : parse_classic_line(words, frame);
    }

    Flaw read_header(std::string_view first, std::string_view words) {
        if (first == "base") {
            base_ = take_word(words) == "dec" ? 10 : 16;
            relative_ = contains(words, "relative");
        } else if (first == "end") {
            in_block_ = false;
        } else if (first == "date" || (first == "begin" && take_word(words) == "triggerblock")) {
            in_block_ = first == "begin";
            elapsed_ = 0s;
            const auto date = parse_date(words);
            start_ = date.value_or(start_);
            if (!date && first == "date")
                return "the date is unreadable, so times count from 0";
        }
        return no_frame;
    }

    Flaw set_id(std::string_view word, Frame& frame, int base) const {
        const bool extended = word.ends_with('x');
        return set_identifier(frame, to_unsigned(word.substr(0, word.size() - (extended ? 1 : 0)), base),
                              extended);
    }

    Flaw take_bytes(std::string_view& words, Frame& frame) const {
        const auto* flaw = take_data(words, frame, base_);
        return flaw == nullptr && base_ == 10 && words.empty() && !lines_.was_complete() ? "cut" : flaw;
    }

    Flaw parse_classic_line(std::string_view words, Frame& frame) const {
        const auto identifier = take_word(words);
        if (identifier == "errorframe")
            return make_error(frame), nullptr;
        const auto direction = take_word(words);
        if (!is_direction(direction))
            return lines_.was_complete() && !direction.empty() ? no_frame : "the line holds no whole frame";
        frame.direction = direction == "tx" ? Direction::sent : Direction::received;

        // A message that has a name in the writer's database shows its number only at the line's end.
        const auto label = words.rfind("id = ");
        auto trailer = label == std::string_view::npos ? "" : words.substr(label + 5);
        if (set_id(identifier, frame, base_) != nullptr && set_id(take_word(trailer), frame, 10) != nullptr)
            return "bad identifier";

        const auto kind = take_word(words);
        const auto code = to_unsigned(take_word(words), base_);
        if (kind == "r") {
            frame.type = FrameType::remote;
            return set_length_code(frame, code.value_or(0));
        }
        const auto* flaw = kind == "d" ? set_length_code(frame, code) : "the line holds no whole frame";
        return flaw != nullptr ? flaw : take_bytes(words, frame);
    }

    Flaw parse_fd_line(std::string_view words, Frame& frame) const {
        const auto direction = take_word(words);
        const auto identifier = take_word(words);
        if (identifier == "errorframe")
            return make_error(frame), nullptr;
        if (direction == "txrq")
            return no_frame;
        frame.direction = direction == "tx" ? Direction::sent : Direction::received;
        auto rate_switch = take_word(words);
        if (rate_switch != "0" && rate_switch != "1")
            rate_switch = take_word(words);
        const auto error_passive = take_word(words);
        const auto code_word = take_word(words);
        const auto length = to_unsigned(take_word(words));
        if (!length || *length > Frame::fd_size || set_id(identifier, frame, base_) != nullptr)
            return "the line holds no whole frame";
        frame.length = static_cast<std::uint8_t>(*length);
        if (const auto* flaw = take_bytes(words, frame))
            return flaw;

        // Classic frames are written this way too; only the flags tell.
        take_word(words);
        take_word(words);
        const auto flags = to_unsigned(take_word(words), 16);
        if (!lines_.was_complete() && trim(words).empty())
            return "cut";
        if (flags && (*flags & 0x1000) == 0 && *length <= Frame::classic_size) {
            frame.type = (*flags & 0x10) != 0 ? FrameType::remote : FrameType::data;
            const bool code_counts = frame.type == FrameType::remote || *length == Frame::classic_size;
            return code_counts ? set_length_code(frame, to_unsigned(code_word, code_word.size() > 1 ? 10 : 16))
                               : nullptr;
        }
        frame.type = FrameType::fd;
        frame.extra = fd_flags(rate_switch == "1", error_passive == "1");
        return nullptr;
    }

    void at_end() override {
        if (std::exchange(in_block_, false))
            lines_.damaged("the file ends without 'End TriggerBlock', so it may be cut off");
    }

    std::string lower_case_;
    int base_ = 16;
    bool relative_ = false;
    bool in_block_ = false;
    Time start_;
    Duration elapsed_{};
};

} // namespace

bool marks_asc(std::string_view line) {
    const auto first = take_word(line);
    return first == "base" ? contains(line, "hex") || contains(line, "dec")
                           : first == "date" && parse_date(line);
}

std::unique_ptr<FrameSource> asc_reader(Lines lines) {
    return std::make_unique<AscReader>(std::move(lines));
}

} // namespace canvolt
