#include "canvolt/table/times.hpp"

#include "canvolt/support/digits.hpp"
#include "canvolt/table/dates.hpp"

#include <algorithm>

namespace canvolt {
namespace {

/// Removes the days from the start of `2d 09:30:00`.
Duration take_days(std::string_view& cell) {
    constexpr std::size_t most_digits = 4;
    const auto digits = std::min(cell.find_first_not_of("0123456789"), cell.size());
    const auto rest = trim(cell.substr(digits));
    for (const std::string_view mark : {"days,", "day,", "days", "day", "d", "."}) {
        if (digits == 0 || digits > most_digits || !equal_ignoring_case(rest.substr(0, mark.size()), mark))
            continue;
        const auto days = to_unsigned(cell.substr(0, digits)).value_or(0);
        cell = trim(rest.substr(mark.size()));
        return 24h * static_cast<int>(days);
    }
    return 0s;
}

} // namespace

TimeStyle time_style_of(std::string_view cell) {
    if (!contains(cell, ":"))
        return TimeStyle::number;
    return parse_date(cell) ? TimeStyle::date : TimeStyle::clock;
}

std::optional<Stamp> time_of_day_stamp(std::string_view cell) {
    const auto days = take_days(cell);
    const auto clock = cell.substr(0, cell.find_first_of(" \taApP"));
    const auto half = lower(trim(cell.substr(clock.size())));
    auto stamp = clock_stamp(clock);
    if (!stamp || (!half.empty() && half != "am" && half != "pm"))
        return std::nullopt;
    if (!half.empty())
        stamp->value = stamp->value % 12h + (half == "pm" ? 12h : 0h);
    stamp->value += days;
    return stamp;
}

std::optional<Stamp> days_stamp(std::string_view cell) {
    std::string pointed{cell};
    std::ranges::replace(pointed, ',', '.');
    const auto count = to_fixed(pointed, 11);
    constexpr std::int64_t at_1970 = 25'569 * 100'000'000'000;
    if (!count || *count < at_1970 || *count > 3 * at_1970)
        return std::nullopt;
    return Stamp{Duration{(*count - at_1970) * 864 / 1000}};
}

std::optional<std::int64_t> unit_since_1970(std::string_view number) {
    constexpr std::size_t digits_of_nanoseconds = 19;
    constexpr std::size_t digits_of_seconds = 10;
    const auto digits = std::min(number.find_first_not_of("0123456789"), number.size());
    if (!number.starts_with('1') || digits < digits_of_seconds || digits > digits_of_nanoseconds ||
        (digits - digits_of_seconds) % 3 != 0)
        return std::nullopt;
    return powers_of_ten[digits_of_nanoseconds - digits];
}

std::optional<double> to_seconds(std::string_view cell, TimeStyle style, const Notation& notation) {
    if (style == TimeStyle::number)
        return to_quantity(cell, notation);
    if (style == TimeStyle::date) {
        const auto date = parse_date(cell);
        const auto time = date ? date->time(false) : std::nullopt;
        return time ? std::optional{seconds(time->time_since_epoch())} : std::nullopt;
    }
    const auto stamp = style == TimeStyle::days ? days_stamp(cell) : time_of_day_stamp(cell);
    return stamp ? std::optional{seconds(stamp->value)} : std::nullopt;
}

} // namespace canvolt
