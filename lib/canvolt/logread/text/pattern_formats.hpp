#pragma once

// The text formats that are a line pattern and nothing more. Each is one row in `pattern_formats`.

#include "canvolt/logread/text/line_pattern.hpp"

namespace canvolt {

/// How to read the numbers in a log's lines. What is absent has to be guessed from the lines.
struct NumberHabits {
    /// Nanoseconds for each unit of a time that is a plain number.
    std::optional<std::int64_t> time_unit{};
    std::optional<int> id_base{};
    std::optional<int> data_base{};
    /// The digits after the point count this unit, so `12,5` can be 12 s and 5 us. Zero for a usual fraction.
    Duration fraction_unit{};
};

struct PatternFormat {
    /// The first that fits a line is used.
    std::vector<LinePattern> patterns;
    NumberHabits numbers{};
    /// The number that the program gives its first channel.
    std::uint64_t first_channel = 1;
    /// The frames are printed among other text, and a serial monitor may put its own time before each line.
    bool is_console = false;
    /// The program can write the time since the previous frame, and does not say so.
    bool may_have_gaps = false;

    /// The best fit of any of its patterns.
    PatternFit match(std::string_view line, LineFields& fields) const;
    /// Whether the line fits, and could hardly do so by chance.
    [[nodiscard]] bool is_shown_by(std::string_view line) const;
};

/// Of two formats that fit the same lines, the stricter comes first.
const std::vector<PatternFormat>& pattern_formats();

/// Whether this line, in any letter case, is the title of one of those formats.
bool is_pattern_title(std::string_view line);
/// Applies a header line such as `Format of id field: DEC`. Returns false for any other line.
bool read_pattern_setting(std::string_view line, NumberHabits& numbers);

} // namespace canvolt
