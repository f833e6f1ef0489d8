#pragma once

#include "canvolt/can/frame_text.hpp"
#include "canvolt/logread/text/line_shapes.hpp"
#include "canvolt/table/dates.hpp"

namespace canvolt {

/// One line of candump's output, in any of its option sets, or a line that people paste along with them.
struct CandumpLine {
    enum class Kind {
        frame,
        xl_frame,
        /// Blank, a comment, a shell prompt, or candump's words for an error frame.
        remark,
        /// candump's or canvolt's note that frames were lost.
        loss,
        /// It begins like a frame and is none.
        damaged,
        /// Anything else: a title at the top, damage further down.
        other,
    };

    Kind kind = Kind::other;
    Flaw flaw = nullptr;
    /// The interface's name, within the line.
    std::string_view bus{};
    /// The time is in the format of `-tz` and `-td`, which look alike.
    bool maybe_delta = false;
    /// The time of `-tA`, whose zone the line does not say.
    std::optional<Date> date{};
    /// The identifier has neither 3 nor 8 digits.
    bool odd_identifier = false;
    /// The line ends in compact data, so a cut between two bytes would not show.
    bool open_ended = false;
    /// The line ends in the terminal's echo of Ctrl-C.
    bool interrupted = false;
};

/// Fills in all of `frame` but its bus. The line must be free of colour codes.
CandumpLine parse_candump_line(std::string_view line, Frame& frame);
CandumpLine parse_candump_line(std::string_view line, Frame& frame, Places& places);

/// `line` without its colour codes, kept in `storage` if it had any.
std::string_view without_colour(std::string_view line, std::string& storage);

} // namespace canvolt
