// What python-can prints for a message. Before version 4 it wrote DLC and no direction, and before 3 it wrote
// the flags as three bits: remote, extended, error.
//
//     Timestamp: 1710322200.010000    ID: 18ab3401    X Rx    DL:  3    01 02 03    'abc'    Channel: can0

#include "canvolt/logread/readers.hpp"
#include "canvolt/logread/text/line_format.hpp"
#include "canvolt/support/text.hpp"

namespace canvolt {
namespace {

/// Removes the words up to and with `label`. Returns false if it never comes.
bool skip_past(std::string_view& words, std::string_view label) {
    for (auto word = take_word(words); !word.empty(); word = take_word(words)) {
        if (word.size() >= label.size() && equal_ignoring_case(word.substr(word.size() - label.size()), label))
            return true;
    }
    return false;
}

class PrintedReader final : public LineFormat {
public:
    explicit PrintedReader(Lines lines) : LineFormat{std::move(lines), 0} {}

private:
    Flaw parse(std::string_view line, Frame& frame) override {
        auto words = line;
        if (!skip_past(words, "timestamp:")) { // a script's other output
            words = line;
            return skip_past(words, "id:") || !lines_.was_complete() ? no_whole_frame
                                                                     : pass_over_text(line, marks_printed);
        }
        places_.stamp =
            number_stamp(take_word(words), lines_.options().nanoseconds_a_unit.value_or(time_unit::second));
        if (!places_.stamp)
            return bad_time;
        if (!is_one_of(take_word(words), {"id:"}))
            return no_whole_frame;
        const auto identifier = take_word(words);
        const auto flags = take_flags(words);
        const auto has = [&flags](std::string_view flag) { return contains(flags, text(" {} ", flag)); };
        const auto length = to_unsigned(take_word(words));

        auto channel = words;
        frame.bus = skip_past(channel, "channel:") ? channels_.name(trim(channel)) : channels_.name(0);
        if (!lines_.was_complete() && has_frames() && frame.bus != last_bus_)
            return cut_line;
        last_bus_ = frame.bus;
        if (has("e") || has("001") || has("011"))
            return make_error(frame), nullptr;
        frame.direction = has("tx") ? Direction::sent : has("rx") ? Direction::received : Direction::unknown;
        frame.type = has("f")                               ? FrameType::fd
                     : has("r") || has("100") || has("110") ? FrameType::remote
                                                            : FrameType::data;
        frame.extra = has("f") ? fd_flags(has("bs"), has("ei")) : 0;
        const auto* flaw = read_identifier(identifier, 16, has("x") || has("010") || has("110"), frame);
        flaw = flaw != nullptr ? flaw : set_length(frame, length);
        return flaw != nullptr ? flaw : read_bytes(words, 16, frame);
    }

    /// In lower case, each between blanks.
    static std::string take_flags(std::string_view& words) {
        std::string flags = " ";
        for (auto word = take_word(words); !word.empty() && !is_one_of(word, {"dl:", "dlc:"});
             word = take_word(words))
            flags.append(lower(word)).append(" ");
        return flags;
    }

    std::string_view last_bus_;
};

} // namespace

bool marks_printed(std::string_view line) {
    return skip_past(line, "timestamp:") && number_stamp(take_word(line)) && take_word(line) == "id:" &&
           (contains(line, "dl:") || contains(line, "dlc:"));
}

std::unique_ptr<FrameSource> printed_reader(Lines lines) {
    return std::make_unique<PrintedReader>(std::move(lines));
}

} // namespace canvolt
