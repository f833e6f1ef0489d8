#pragma once

// The lines that a serial adapter and its host exchange, after Lawicel's protocol: `t1232AABB` and a CR.

#include "canvolt/can/frame.hpp"

#include <optional>

namespace canvolt::slcan {

constexpr char line_end = '\r';
/// An adapter's answer to a command that it refuses. No line end follows.
constexpr char bell = '\a';
/// A CANdapter's answer to a command that it carries out, in place of the line end.
constexpr char acknowledge = '\x06';

struct Line {
    enum class Kind : std::uint8_t {
        frame,
        /// A bare line end: the command was carried out.
        accepted,
        refused,
        /// `z` or `Z`: the frame is in the adapter's transmit queue.
        queued,
        /// `F` and two digits.
        status,
        /// A command, or the answer to one that asks for a version.
        word,
        /// Noise, or what is left of a frame.
        unreadable,
    };

    Kind kind = Kind::unreadable;
    /// Valid until the reader is used again.
    std::string_view text{};
    /// Without a time: an adapter's stamp has only milliseconds, and wraps every minute.
    Frame frame{};
    /// The length of the timestamp after a frame that is not remote: 0, 4 or 8.
    std::size_t stamp_digits = 0;
    std::uint8_t flags = 0;
};

/// Splits what comes from a port into lines, in constant memory, wherever the reads happen to end.
class LineReader {
public:
    /// Takes from the start of `bytes` up to the end of a line. Nothing once they are used up.
    std::optional<Line> next(std::string_view& bytes);

private:
    std::string_view take_pending();
    void keep(char byte);

    std::string pending_;
    std::string line_;
    char last_byte_ = 0;
};

/// With its line end. Not for error frames or CAN FD.
std::string to_line(const Frame& frame);

/// `S5` for 250k. Absent for a rate that has no command, or one that adapters read in different ways.
std::optional<std::string> command_for(Bitrate rate);
std::optional<Bitrate> rate_set_by(std::string_view command);
/// "10k, 20k, ..."
std::string list_of_rates();

} // namespace canvolt::slcan
