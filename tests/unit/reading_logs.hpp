#pragma once

#include "decoding.hpp"

namespace canvolt::test {

struct ReadLog {
    /// Each frame as a line of a candump log, without the line end.
    Texts lines;
    Texts complaints;

    /// The compact frames, with blanks between them.
    [[nodiscard]] std::string frames() const;
};

/// Reads `bytes` as a log that arrives in pieces of at most `piece` bytes.
ReadLog read_log(const std::string& bytes, std::size_t piece = 4096);

} // namespace canvolt::test
