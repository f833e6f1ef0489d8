#include "canvolt/support/time.hpp"

#include "canvolt/support/digits.hpp"
#include "canvolt/support/error.hpp"

#include <ctime>

namespace canvolt {

Time wall_time() {
    return std::chrono::time_point_cast<Duration>(std::chrono::system_clock::now());
}

Time steady_time() {
    static const auto wall_start = wall_time();
    static const auto steady_start = std::chrono::steady_clock::now();
    return wall_start + std::chrono::duration_cast<Duration>(std::chrono::steady_clock::now() - steady_start);
}

std::optional<Duration> to_duration(std::string_view text) {
    struct Unit {
        std::string_view suffix;
        Duration size;
    };
    static constexpr std::array<Unit, 8> units{
        {{"", 1s}, {"s", 1s}, {"us", 1us}, {"ms", 1ms}, {"m", 1min}, {"min", 1min}, {"h", 1h}, {"d", 24h}}};
    constexpr Duration longest = 24h * 365 * 1000;

    const auto digits = std::min(text.find_first_not_of("0123456789."), text.size());
    const auto millionths = to_fixed(text.substr(0, digits), 6);
    for (const auto& [suffix, size] : units) {
        if (!millionths || !equal_ignoring_case(trim(text.substr(digits)), suffix))
            continue;
        const auto whole = *millionths / 1'000'000;
        if (whole <= longest / size)
            return size * whole + size * (*millionths % 1'000'000) / 1'000'000;
    }
    return std::nullopt;
}

Duration parse_duration(std::string_view text) {
    if (const auto duration = to_duration(text))
        return *duration;
    fail(Status::usage, "'{}' is not a time span; write seconds, or a unit as in 500ms, 10min or 2h", text);
}

std::string to_string(Duration duration) {
    if (duration % 1s == 0s)
        return text("{}s", duration / 1s);
    if (duration > 24h) // in a smaller unit it could have too many digits to be read again
        return fixed(duration.count(), 6) + "s";
    if (duration % 1ms == 0ms)
        return text("{}ms", duration / 1ms);
    return text("{}us", duration.count());
}

std::optional<Duration> to_time_of_day(std::string_view text) {
    const auto [hour_digits, rest] = cut(text, ':');
    const auto [minute_digits, second_digits] = cut(rest.value_or(""), ':');
    const auto hour = to_unsigned(hour_digits);
    const auto minute = to_unsigned(minute_digits);
    const auto micros = to_fixed(second_digits.value_or("0"), 6);
    if (!hour || !minute || !micros || *hour > 23 || *minute > 59 || *micros < 0 || Duration{*micros} >= 61s)
        return std::nullopt;
    return 1h * static_cast<int>(*hour) + 1min * static_cast<int>(*minute) + Duration{*micros};
}

std::optional<Time> from_local(const CalendarTime& local) {
    using namespace std::chrono;
    if (local.year < 1900 || local.year > 3000 || local.month < 1 || local.month > 12 || local.day < 1 ||
        local.day > 31 || !(year{local.year} / local.month / local.day).ok())
        return std::nullopt;
    std::tm fields{};
    fields.tm_year = local.year - 1900;
    fields.tm_mon = local.month - 1;
    fields.tm_mday = local.day;
    fields.tm_hour = static_cast<int>(local.since_midnight / 1h);
    fields.tm_min = static_cast<int>(local.since_midnight % 1h / 1min);
    fields.tm_isdst = -1;
    return Time{1s * std::mktime(&fields)} + local.since_midnight % 1min;
}

std::optional<Time> from_local(std::string_view date, std::string_view time_of_day) {
    if (date.size() != 10 || date[4] != '-' || date[7] != '-')
        return std::nullopt;
    const auto part = [date](std::size_t start, std::size_t size) {
        return static_cast<int>(to_unsigned(date.substr(start, size)).value_or(0));
    };
    const auto since_midnight = to_time_of_day(time_of_day);
    if (!since_midnight)
        return std::nullopt;
    return from_local({part(0, 4), part(5, 2), part(8, 2), *since_midnight});
}

} // namespace canvolt
