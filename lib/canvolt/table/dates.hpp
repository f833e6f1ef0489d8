#pragma once

// Dates as log files state them.

#include "canvolt/table/stamp.hpp"

namespace canvolt {

/// In UTC, or else in the local zone.
std::optional<Time> to_time(const CalendarTime& date, bool utc);

struct Date {
    CalendarTime calendar;
    /// How far ahead of UTC it says it is.
    std::optional<Duration> zone;
    /// The time of day, within the text.
    Stamp clock;
    /// As in 5/9/2024, which is read the American way.
    bool may_be_day_first = false;

    /// `utc` counts only where the date names no zone.
    [[nodiscard]] std::optional<Time> time(bool utc) const;
};

/// A day and a time with seconds, in English or German: `Sat Sep 30 10:06:13.191 pm 2017`,
/// `Wed, 13 Mar 2024 09:30:00 GMT`, `18.12.2021 14:28:07.062`, `2024-03-13T09:30:00.25+01:00`.
std::optional<Date> parse_date(std::string_view text);

} // namespace canvolt
