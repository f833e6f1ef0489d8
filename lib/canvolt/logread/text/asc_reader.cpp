// Vector's ASCII log. After its time, a line is one of:
//
//     1  18EBFF00x  Rx  d 8  01 A0 ...  Length = ... ID = 418119424x
//     CANFD  1  Rx  300  [name]  brs esi dlc length  01 02 ...  duration bits flags ...
//     an event, such as "Start of measurement"

#include "canvolt/logread/readers.hpp"
#include "canvolt/logread/text/line_format.hpp"
#include "canvolt/support/text.hpp"

#include <utility>

namespace canvolt {
namespace {

constexpr std::string_view decimal_marks = ".,";

struct AscFrameStart {
    std::string_view identifier;
    /// From the first data byte on.
    std::string_view data;
};

/// Nothing for a line that is no frame.
std::optional<AscFrameStart> asc_frame_start(std::string_view line) {
    const bool has_time = number_stamp(take_word(line)).has_value();
    const auto channel = take_word(line);
    const bool fd_line = is_one_of(channel, {"canfd"});
    if (!has_time || !to_unsigned(fd_line ? take_word(line) : channel))
        return std::nullopt;
    const auto first = take_word(line);
    const auto second = take_word(line);
    if (!is_one_of(fd_line ? first : second, {"rx", "tx"}) ||
        (!fd_line && !is_one_of(take_word(line), {"d", "r"})))
        return std::nullopt;
    take_word(line);
    return fd_line ? AscFrameStart{second, ""} : AscFrameStart{first, line};
}

/// Whether a frame's line starts within `words`, as it does after a line that lost its end.
bool holds_another_frame(std::string_view words) {
    for (auto mark = words.find_first_of(decimal_marks); mark != std::string_view::npos;
         mark = words.find_first_of(decimal_marks)) {
        words.remove_prefix(mark + 1);
        // Only the decimals of its time are tested, as the digits before them may have run into another word.
        if (asc_frame_start(words))
            return true;
    }
    return false;
}

/// Whether a line that does not parse has a frame's `d 8` or `Rx r` about where a frame has it.
bool resembles_asc_frame(std::string_view words) {
    constexpr int most_words_to_kind = 5;
    std::string_view before;
    for (int count = 0; count < most_words_to_kind; ++count) {
        const auto word = take_word(words);
        if (contains(word, ":") || is_one_of(word, {"txrq"})) // statistics, comments, requests to send
            return false;
        if (is_one_of(word, {"d"}))
            return to_unsigned(take_word(words), 16).has_value();
        if (is_one_of(word, {"r"}) && is_one_of(before, {"rx", "tx"}))
            return true;
        before = word;
    }
    return false;
}

class AscReader final : public LineFormat {
public:
    using LineFormat::LineFormat;

private:
    Flaw parse(std::string_view line, Frame& frame) override {
        auto words = line;
        places_.stamp =
            number_stamp(take_word(words), lines_.options().nanoseconds_a_unit.value_or(time_unit::second));
        if (!places_.stamp)
            return read_header(lower(line));
        if (std::exchange(block_is_new_, false))
            choose_origin(places_.stamp->value);
        if (!base_ && asc_frame_start(line))
            base_ = guess_base(line);
        const auto* flaw = parse_after_time(words, frame);
        if ((flaw == nullptr || *flaw == '\0') && holds_another_frame(words))
            flaw = joined_lines;
        if (flaw == nullptr)
            return nullptr;
        timeline_.time_of(places_.stamp->value); // a relative time counts from any event
        return *flaw == '\0' ? read_event(line) : flaw;
    }

    Flaw read_event(std::string_view words) {
        // An event's time has decimals; the rest of a line that lost its beginning may start with any number.
        if (take_word(words).find_first_of(decimal_marks) == std::string_view::npos && has_frames())
            return no_whole_frame;
        if (const auto event = lower(words); contains(event, "status:") && contains(event, "overrun"))
            lines_.report().recorded_loss(lines_.place(), "the adapter reports an overrun");
        return resembles_asc_frame(words) ? no_whole_frame : no_frame;
    }

    /// Stamps may count from their block's date, as python-can's do, or run on from the measurement's start.
    /// The origin is the one that puts a block's first stamp nearer to its date.
    void choose_origin(Duration first_stamp) {
        const auto delay = start_ - measurement_start_.value_or(start_);
        if (delay >= 1s && first_stamp > delay / 2)
            timeline_.start_at(start_ - delay);
    }

    Flaw parse_after_time(std::string_view words, Frame& frame) {
        const auto kind = take_word(words);
        if (is_one_of(kind, {"canxl"})) {
            if (!contains(lower(words), "xlff"))
                return "frames on a CAN XL channel are read only from BLF";
            return lines_.report().passed_over_xl(), no_frame;
        }
        const bool fd_line = is_one_of(kind, {"canfd"});
        const auto channel = to_unsigned(fd_line ? take_word(words) : kind);
        if (!channel)
            return kind.empty() || (fd_line && !lines_.was_complete()) ? no_whole_frame : no_frame;
        const auto* flaw = fd_line ? parse_fd_line(words, frame) : parse_classic_line(words, frame);
        if (flaw == nullptr)
            frame.bus = channels_.name(*channel);
        return flaw;
    }

    Flaw read_header(std::string_view words) {
        const auto first = take_word(words);
        if (first == "base") {
            base_ = lines_.options().base.value_or(take_word(words) == "dec" ? 10 : 16);
            timeline_.count_gaps(contains(words, "relative"));
            shapes_.forget();
        } else if (first == "end") {
            in_block_ = false;
        } else if (first == "date" || (first == "begin" && take_word(words) == "triggerblock")) {
            in_block_ = first == "begin";
            const auto date = time_of(parse_date(words));
            start_ = date.value_or(start_);
            timeline_.start_at(start_);
            measurement_start_ = first == "date" ? date : measurement_start_;
            block_is_new_ = in_block_;
            shapes_.forget();
            if (!date && first == "date")
                lines_.note("its date is unreadable, so times count from 0");
        } else if (!first.starts_with("//")) {
            return read_other(words);
        }
        return no_frame;
    }

    /// Text with no time is a title if it comes before the frames. Among them it is damage, or another log.
    [[nodiscard]] Flaw read_other(std::string_view after_first_word) const {
        if (contains(after_first_word, " rx ") || contains(after_first_word, " tx "))
            return bad_time;
        const bool is_header =
            contains(after_first_word, "events logged") || contains(after_first_word, "of measurement");
        return has_frames() && !is_header ? no_whole_frame : no_frame;
    }

    int guess_base(std::string_view first_line) {
        BaseEvidence evidence;
        for (const auto line : lines_.ahead(first_line)) {
            auto start = asc_frame_start(line);
            if (!start)
                continue;
            evidence.see_identifier(start->identifier.substr(0, start->identifier.find_first_of("xX")));
            for (auto word = take_word(start->data); to_unsigned(word, 16); word = take_word(start->data))
                evidence.see_byte(word, true);
        }
        return choose_base(evidence);
    }

    [[nodiscard]] int base() const { return base_.value_or(16); }

    Flaw read_marked_identifier(std::string_view word, int digits_base, Frame& frame) {
        const bool extended = word.ends_with('x') || word.ends_with('X');
        return read_identifier(word.substr(0, word.size() - (extended ? 1 : 0)), digits_base, extended, frame);
    }

    /// A message that has a name in the writer's database shows its number only in the `ID =` at the line's
    /// end. A name starts with a letter, and can look like a number, as `DC` does.
    Flaw read_name_or_identifier(std::string_view word, std::string_view trailer, Frame& frame) {
        const auto* flaw = read_marked_identifier(word, base(), frame);
        const auto is_number = flaw == nullptr && is_digit(word.front());
        const auto label = is_number ? std::string::npos : lower(trailer).rfind("id = ");
        if (label == std::string::npos) {
            places_.other_ids = is_number ? Places::OtherIds::starting_with_a_digit : Places::OtherIds::any;
            places_.tail = trim(trailer);
            return flaw;
        }
        const auto as_number = frame.id;
        const auto digits = places_.id;
        auto words = trailer.substr(label + 5);
        if (const auto* bad = read_marked_identifier(take_word(words), 10, frame))
            return bad;
        if (flaw != nullptr || frame.id != as_number) {
            places_.do_not_cache();
            return words.empty() && !lines_.was_complete() && !frame.id.extended && !has_seen(frame.id)
                       ? cut_line
                       : nullptr;
        }
        places_.id = digits;
        places_.other_ids = Places::OtherIds::none;
        places_.unread.push_back(trailer.substr(0, label));
        return nullptr;
    }

    Flaw parse_classic_line(std::string_view words, Frame& frame) {
        const auto identifier = take_word(words);
        if (is_one_of(identifier, {"errorframe"}))
            return make_error(frame), nullptr;
        const auto direction = take_word(words);
        if (!is_one_of(direction, {"rx", "tx"}))
            return lines_.was_complete() && !is_one_of(direction, {"", "r", "t"}) ? no_frame : no_whole_frame;
        frame.direction = is_one_of(direction, {"tx"}) ? Direction::sent : Direction::received;

        const auto kind = take_word(words);
        const auto code = to_unsigned(take_word(words), base());
        const auto is_remote = is_one_of(kind, {"r"});
        if (!is_remote && !is_one_of(kind, {"d"}))
            return no_whole_frame;
        frame.type = is_remote ? FrameType::remote : FrameType::data;
        const auto* flaw = set_length_code(frame, is_remote ? code.value_or(0) : code);
        flaw = flaw != nullptr || is_remote ? flaw : read_last_bytes(words, base(), frame);
        return flaw != nullptr ? flaw : read_name_or_identifier(identifier, words, frame);
    }

    Flaw parse_fd_line(std::string_view words, Frame& frame) {
        const auto direction = take_word(words);
        const auto identifier = take_word(words);
        if (is_one_of(identifier, {"errorframe"}))
            return make_error(frame), nullptr;
        if (is_one_of(direction, {"txrq"}))
            return no_frame;
        frame.direction = is_one_of(direction, {"tx"}) ? Direction::sent : Direction::received;
        auto rate_switch = take_word(words);
        if (rate_switch != "0" && rate_switch != "1")
            rate_switch = take_word(words);
        const auto error_passive = take_word(words);
        const auto code_word = take_word(words);
        const auto length = to_unsigned(take_word(words));
        if (set_length(frame, length) != nullptr ||
            read_marked_identifier(identifier, base(), frame) != nullptr)
            return no_whole_frame;
        if (const auto* flaw = read_bytes(words, base(), frame))
            return flaw;

        // Classic frames are written this way too; only the flags tell.
        places_.unread.push_back(take_word(words));
        places_.unread.push_back(take_word(words));
        const auto flags = to_unsigned(take_word(words), 16);
        places_.tail = trim(words);
        if (!lines_.was_complete() && places_.tail.empty())
            return cut_line;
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

    std::optional<int> base_;
    bool in_block_ = false;
    bool block_is_new_ = false;
    Time start_;
    std::optional<Time> measurement_start_;
};

} // namespace

bool marks_asc(std::string_view line) {
    auto words = line;
    const auto first = take_word(words);
    if (first == "base")
        return is_one_of(take_word(words), {"hex", "dec"});
    return first == "begin" ? take_word(words) == "triggerblock" : asc_frame_start(line).has_value();
}

std::unique_ptr<FrameSource> asc_reader(Lines lines) {
    return std::make_unique<AscReader>(std::move(lines));
}

} // namespace canvolt
