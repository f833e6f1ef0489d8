// Kvaser CanKing's text. Its header says neither the base of its numbers nor whether its times are gaps.
//
//     Chn Identifier Flg   DLC  D0...1...2...3...4...5...6..D7       Time     Dir
//      0    18AB3401 X       3  01  02  03                           0.030000 R

#include "canvolt/logread/readers.hpp"
#include "canvolt/logread/text/line_format.hpp"
#include "canvolt/support/text.hpp"

namespace canvolt {
namespace {

std::string_view take_last_word(std::string_view& text) {
    text = trim(text);
    const auto word = text.substr(text.find_last_of(" \t") + 1);
    text.remove_suffix(word.size());
    return word;
}

struct CanKingRow {
    explicit CanKingRow(std::string_view line)
        : channel{to_unsigned(take_word(line))},
          identifier{take_word(line)}, direction{take_last_word(line)}, time{take_last_word(line)} {
        for (length = take_word(line); !length.empty() && !is_digit(length.front()); length = take_word(line))
            flags += lower(length);
        data = line;
    }

    [[nodiscard]] bool is_whole() const {
        return channel && is_one_of(direction, {"r", "t"}) &&
               time.find_first_of(".,") != std::string_view::npos && number_stamp(time) &&
               (to_unsigned(length) || is_error());
    }
    [[nodiscard]] bool is_error() const {
        return contains(flags, "error") || is_one_of(identifier, {"errorframe"});
    }

    std::optional<std::uint64_t> channel;
    std::string_view identifier;
    std::string_view direction;
    std::string_view time;
    std::string flags;
    std::string_view length;
    std::string_view data;
};

class CanKingReader final : public LineFormat {
public:
    explicit CanKingReader(Lines lines) : LineFormat{std::move(lines), 0} {}

private:
    Flaw parse(std::string_view line, Frame& frame) override {
        CanKingRow row{line};
        if (!row.is_whole())
            return is_digit(trim(line).front()) ? no_whole_frame : pass_over_text(line, marks_canking);
        if (!base_)
            look_ahead(line);
        places_.stamp = number_stamp(row.time);
        frame.bus = channels_.name(*row.channel);
        if (row.is_error())
            return make_error(frame), nullptr;
        frame.direction = is_one_of(row.direction, {"t"}) ? Direction::sent : Direction::received;
        const auto has = [&row](std::string_view flag) { return contains(row.flags, flag); };
        frame.type = has("f") ? FrameType::fd : has("r") ? FrameType::remote : FrameType::data;
        frame.extra = has("f") ? fd_flags(has("b"), has("e")) : 0;
        const auto* flaw = read_identifier(row.identifier, *base_, has("x"), frame);
        const auto length = to_unsigned(row.length);
        flaw = flaw != nullptr ? flaw : has("f") ? set_length(frame, length) : set_length_code(frame, length);
        flaw = flaw != nullptr ? flaw : read_bytes(row.data, *base_, frame);
        if (has("o")) {
            lines_.report().recorded_loss(lines_.place(), "the adapter reports an overrun");
            places_.id = {}; // so that the next such line comes here too
        }
        const bool has_more = frame.type != FrameType::remote && !trim(row.data).empty();
        return flaw == nullptr && has_more ? "more data bytes than its length says" : flaw;
    }

    void look_ahead(std::string_view first_line) {
        BaseEvidence evidence;
        std::vector<Duration> stamps;
        for (const auto line : lines_.ahead(first_line)) {
            CanKingRow row{line};
            if (!row.is_whole())
                continue;
            stamps.push_back(number_stamp(row.time)->value);
            evidence.see_identifier(row.identifier);
            for (auto word = take_word(row.data); !word.empty(); word = take_word(row.data))
                evidence.see_byte(word, true);
        }
        base_ = choose_base(evidence);
        timeline_.wrap_as_counter();
        // Frames from two channels are not in order, but then their times are seldom as small as gaps.
        if (stamps.front() < 10s)
            timeline_.suspect_gaps(stamps);
    }

    std::optional<int> base_;
};

} // namespace

bool marks_canking(std::string_view line) {
    auto words = line;
    return (take_word(words) == "chn" && take_word(words) == "identifier") || CanKingRow{line}.is_whole();
}

std::unique_ptr<FrameSource> canking_reader(Lines lines) {
    return std::make_unique<CanKingReader>(std::move(lines));
}

} // namespace canvolt
