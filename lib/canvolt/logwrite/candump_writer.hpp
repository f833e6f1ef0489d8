#pragma once

#include "canvolt/can/frame_text.hpp"
#include "canvolt/support/digits.hpp"

namespace canvolt {

/// Writes the lines of `candump -l`: `(1700000000.250000) can0 123#1122`.
class CandumpWriter {
public:
    static constexpr std::size_t line_room = 2 * digit_room + longest_bus_name + frame_text_room;

    /// With `directions`, a line ends in `T` (sent) or `R` (received), as under `candump -x`.
    explicit CandumpWriter(bool directions = false) : directions_{directions} {}

    /// The format needs a time and a bus, so a frame without them gets 0 and `can0`.
    char* put_line(char* out, const Frame& frame);

private:
    bool directions_;
    TimeWriter time_;
};

} // namespace canvolt
