#pragma once

// Numbers and their units, as instruments and spreadsheets write them in a table's cells.

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace canvolt {

enum class Dimension : std::uint8_t { time, voltage, current };

/// What a unit such as `mV` or `min` is worth in seconds, volts or amperes.
std::optional<double> worth_of(std::string_view unit, Dimension dimension);
/// The usual name of the unit that is worth this much, such as `min` for 60 seconds; or else `0.1 s`.
std::string unit_name(double worth, Dimension dimension);
/// The unit that is within a factor of `tolerance` of `worth`, if there is one.
std::optional<double> unit_near(double worth, Dimension dimension, double tolerance);

/// The decimal mark of these numbers, if any of them proves it. `2,99` does. `2,994` does not, since it could
/// also be a whole number with a mark between its thousands.
std::optional<char> decimal_mark_of(std::span<const std::string_view> numbers);
/// The mark between thousands, where it is certain: in `1,000,000` or `1.000,5`.
std::optional<char> grouping_of(std::string_view number);
/// How many digits follow the point or comma.
std::size_t decimals_of(std::string_view number);
/// `8.0` as `8`. pandas saves a column of whole numbers like that once one of its cells is empty.
std::string_view without_zero_fraction(std::string_view cell);

/// How a column's numbers are written.
struct Notation {
    Dimension dimension;
    /// Of the column's unit. A cell may name another, as in `2994 mV`.
    double worth = 1;
    char decimal_mark = '.';
};

/// In seconds, volts or amperes.
std::optional<double> to_quantity(std::string_view cell, const Notation& notation);

} // namespace canvolt
