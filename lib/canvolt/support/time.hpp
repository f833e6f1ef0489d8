#pragma once

#include <chrono>
#include <optional>
#include <string>
#include <string_view>

namespace canvolt {

using namespace std::chrono_literals;

using Duration = std::chrono::microseconds;
/// Since 1970 on a live bus; in a log, since whatever its writer counted from.
using Time = std::chrono::sys_time<Duration>;

constexpr Time no_time = Time::min();
constexpr Time never = Time::max();

Time wall_time();
/// The wall time at the first call, moved on by a clock that nobody can set: for deadlines.
Time steady_time();

constexpr double seconds(Duration duration) {
    return std::chrono::duration<double>{duration}.count();
}

/// Seconds, or a number with `us`, `ms`, `s`, `min`, `h` or `d`.
std::optional<Duration> to_duration(std::string_view text);
/// As `to_duration`, or a usage error.
Duration parse_duration(std::string_view text);
/// "500ms", "2s": valid input for `to_duration`.
std::string to_string(Duration duration);

struct CalendarTime {
    int year;
    int month;
    int day;
    Duration since_midnight;
};

/// Reads `hh:mm`, `hh:mm:ss` or `hh:mm:ss.ffffff`.
std::optional<Duration> to_time_of_day(std::string_view text);
/// Log files state dates without a zone, in their writer's local time. The reader's zone stands in for it.
std::optional<Time> from_local(const CalendarTime& local);
/// Reads `2026-01-31` and `12:00:00.5` in the local zone.
std::optional<Time> from_local(std::string_view date, std::string_view time_of_day);

} // namespace canvolt
