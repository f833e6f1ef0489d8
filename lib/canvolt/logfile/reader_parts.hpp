#pragma once

// What the readers of other tools' formats share.

#include "canvolt/can/frame_source.hpp"
#include "canvolt/can/frame_text.hpp"
#include "canvolt/logfile/lines.hpp"

namespace canvolt {

/// A format with at most one frame on each line.
class LineFormat : public FrameSource {
public:
    explicit LineFormat(Lines lines) : lines_{std::move(lines)} {}
    bool next(Frame& frame) final;

protected:
    /// What `parse` returns for a line that is in order and holds no frame.
    static constexpr Flaw no_frame = "";

    /// Gets a fresh frame, and a trimmed line that is not empty.
    virtual Flaw parse(std::string_view line, Frame& frame) = 0;
    virtual void at_end() {}

    Lines lines_;
};

/// `can0` for channel 0, and so on.
std::string_view channel_name(std::uint64_t index);
/// The same where channels count from 1.
std::string_view channel_name_from_one(std::uint64_t number);

/// Sets the identifier, if it is in range.
Flaw set_identifier(Frame& frame, std::optional<std::uint64_t> value, bool extended);
/// Sets the length of a classic or FD frame from its length code.
Flaw set_length_code(Frame& frame, std::optional<std::uint64_t> code);
/// Reads as many bytes as the frame's length says. Hex bytes must have both digits, so that a cut shows.
Flaw take_data(std::string_view& words, Frame& frame, int base = 16);
/// Copies as many bytes as the frame's length says, with zeros for those that `bytes` lacks.
void set_data(Frame& frame, std::string_view bytes);
/// Makes it a plain error frame, keeping its time and bus.
void make_error(Frame& frame);
constexpr std::uint8_t fd_flags(bool rate_switch, bool error_passive) {
    return static_cast<std::uint8_t>((rate_switch ? 1 : 0) | (error_passive ? 2 : 0));
}

} // namespace canvolt
