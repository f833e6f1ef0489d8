#pragma once

// A table's column of times: which way it is written, and what a cell of it says.

#include "canvolt/table/numbers.hpp"
#include "canvolt/table/stamp.hpp"

namespace canvolt {

enum class TimeStyle : std::uint8_t {
    /// In a unit that the cell does not show.
    number,
    /// A spreadsheet's days since 1899-12-30, such as 45364.3958333.
    days,
    /// `9:30:00.25`: a time of day, or the time since a start.
    clock,
    /// A day and a time of day.
    date,
};

/// Never `days`, since one cell cannot tell those from seconds.
TimeStyle time_style_of(std::string_view cell);

/// `9:30:00.25`, `9:30:00 PM`, or with days in front as Maccor, pandas and .NET write them: `2d 09:30:00`,
/// `2 days 09:30:00`, `2.09:30:00`.
std::optional<Stamp> time_of_day_stamp(std::string_view cell);
/// Since 1970, for a day between 1970 and 2110.
std::optional<Stamp> days_stamp(std::string_view cell);
/// Nanoseconds a unit, if the number is a date between 2001 and 2033 in s, ms, us or ns since 1970.
std::optional<std::int64_t> unit_since_1970(std::string_view number);

/// A cell of any style. A date counts from 1970, and is in local time unless it names a zone.
std::optional<double> to_seconds(std::string_view cell, TimeStyle style, const Notation& notation);

} // namespace canvolt
