#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace canvolt {

/// What the user knows of a log and the file does not say, as in `rack.csv,unit=ms,base=dec`.
struct LogOptions {
    /// The unit of times that are plain numbers.
    std::optional<std::int64_t> nanoseconds_a_unit;
    /// The base of identifiers and data.
    std::optional<int> base;
    /// Whether each time counts from the frame before.
    std::optional<bool> gaps;
    /// Whether dates are in UTC, and not in local time.
    std::optional<bool> utc;
    /// A capture that does not name its interfaces was made on only one.
    bool one_bus = false;
    /// The pattern of a line, for a text format that canvolt does not know.
    std::optional<std::string> line;

    friend bool operator==(const LogOptions&, const LogOptions&) = default;
};

/// Moves the options among the comma-separated parts of `argument` into `options`, and returns the rest.
std::string take_log_options(std::string_view argument, LogOptions& options);

} // namespace canvolt
