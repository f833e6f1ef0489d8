#pragma once

// The cells of a measured curve, as cyclers, scopes and spreadsheets write them.

#include <cstdint>
#include <optional>
#include <string_view>

namespace canvolt::health {

enum class Dimension : std::uint8_t { time, voltage, current };

/// What a unit such as `mV` or `min` is worth in seconds, volts or amperes.
std::optional<double> worth_of(std::string_view unit, Dimension dimension);

/// The point or comma in a number, if its place shows that it is the decimal mark; otherwise 0.
char proven_decimal_mark(std::string_view cell);

/// How a column's numbers are written.
struct Notation {
    Dimension dimension;
    /// Of the column's unit. A cell may name another.
    double worth = 1;
    char decimal_mark = '.';
};

/// In seconds, volts or amperes.
std::optional<double> to_quantity(std::string_view cell, const Notation& notation);

struct Moment {
    double seconds;
    /// Whether it starts again at midnight. So does one whose date could be read in two ways.
    bool is_time_of_day = false;
};

/// A number, `h:mm:ss.f`, or a date with a time.
std::optional<Moment> to_moment(std::string_view cell, const Notation& notation);

} // namespace canvolt::health
