#include "canvolt/table/numbers.hpp"

#include "canvolt/record/decimal.hpp"
#include "canvolt/support/text.hpp"
#include "canvolt/support/time.hpp"

#include <algorithm>
#include <cmath>

namespace canvolt::health {
namespace {

struct Unit {
    Dimension dimension;
    /// In lower case, with blanks between them.
    std::string_view names;
    double worth;
};

constexpr std::array<Unit, 13> known_units{{
    {Dimension::time, "s sec secs second seconds sek", 1},
    {Dimension::time, "ms msec millis milliseconds", 1e-3},
    {Dimension::time, "us µs μs micros microseconds", 1e-6},
    {Dimension::time, "ns", 1e-9},
    {Dimension::time, "min mins minute minutes", 60},
    {Dimension::time, "h hr hrs hour hours", 3600},
    {Dimension::time, "d day days", 86'400},
    {Dimension::voltage, "v vdc volt volts", 1},
    {Dimension::voltage, "mv millivolts", 1e-3},
    {Dimension::voltage, "uv µv μv", 1e-6},
    {Dimension::current, "a adc amp amps ampere amperes", 1},
    {Dimension::current, "ma milliamps", 1e-3},
    {Dimension::current, "ka", 1e3},
}};

/// Instruments write 9.9E37 for an overload. Nothing real is past these.
constexpr double largest_reading = 1e6;
constexpr double largest_seconds = 1e11;

/// The digits as `to_decimal` takes them, and what follows them.
std::pair<std::string, std::string_view> digits_of(std::string_view cell, char decimal_mark) {
    constexpr std::string_view typeset_minus = "−";
    std::string digits = cell.starts_with(typeset_minus) ? "-" : "";
    cell.remove_prefix(digits.empty() ? 0 : typeset_minus.size());
    for (; !cell.empty(); cell.remove_prefix(1)) {
        const char character = cell.front();
        const bool is_exponent = (character == 'e' || character == 'E') && cell.size() > 1;
        if (character == decimal_mark)
            digits += '.';
        else if (is_digit(character) || character == '-' || character == '+' || is_exponent)
            digits += character;
        else if (!contains(".,' ", {&character, 1}) || cell.find_first_not_of("0123456789", 1) < 4 ||
                 cell.size() < 4)
            break; // no mark between thousands either
    }
    return {digits, trim(cell)};
}

/// `h:mm:ss.f`, with any number of hours; or `mm:ss.f`, which a spreadsheet makes of it.
std::optional<double> to_clock_seconds(std::string_view clock) {
    std::string plain{clock};
    std::ranges::replace(plain, ',', '.');
    const auto parts = split(plain, ':');
    if (parts.size() != 3 && (parts.size() != 2 || !contains(parts.back(), ".")))
        return std::nullopt;
    double total = 0;
    for (const auto part : parts) {
        const auto number = to_decimal(part);
        if (!number || number->count < 0)
            return std::nullopt;
        total = 60 * total + number->value();
    }
    return total < largest_seconds ? std::optional{total} : std::nullopt;
}

/// Removes `Z` or `+01:00` from the end of a time, and gives the seconds that it is ahead of UTC.
std::optional<double> take_zone(std::string_view& time) {
    const auto start = time.find_first_of("Zz+-Uu");
    if (start == std::string_view::npos)
        return std::nullopt;
    std::string zone{time.substr(start)};
    time = trim(time.substr(0, start));
    const double sign = contains(zone, "-") ? -1 : 1;
    std::erase_if(zone, [](char character) { return !is_digit(character); });
    zone.resize(4, '0');
    const auto hours_and_minutes = static_cast<int>(to_unsigned(zone).value_or(0));
    const int minutes = hours_and_minutes / 100 * 60 + hours_and_minutes % 100;
    return sign * 60 * minutes;
}

/// `2026-01-31`, `2026/1/31` or `31.01.2026`. With slashes and the year last, day and month could be swapped.
std::optional<CalendarTime> to_day(std::string_view date) {
    const auto mark = date.find_first_of("-/.");
    auto parts = split(date, mark == std::string_view::npos ? '-' : date[mark]);
    if (parts.size() == 3 && date[mark] == '.' && parts.back().size() == 4)
        std::ranges::reverse(parts);
    if (parts.size() != 3 || parts.front().size() != 4)
        return std::nullopt;
    const auto number = [&parts](std::size_t index) {
        return static_cast<int>(std::min<std::uint64_t>(to_unsigned(parts[index]).value_or(0), 9999));
    };
    return CalendarTime{number(0), number(1), number(2), {}};
}

std::optional<double> start_of(const CalendarTime& day, double clock, std::optional<double> zone) {
    using namespace std::chrono;
    const auto local = from_local({day.year, day.month, day.day, hours{static_cast<int>(clock / 3600) % 24}});
    if (!local)
        return std::nullopt;
    if (zone)
        return canvolt::seconds(sys_days{year{day.year} / day.month / day.day}.time_since_epoch()) - *zone;
    // From the hour itself, since summer time may have begun since midnight.
    return canvolt::seconds(local->time_since_epoch()) - 3600 * (static_cast<int>(clock / 3600) % 24);
}

} // namespace

std::optional<double> worth_of(std::string_view unit, Dimension dimension) {
    for (const auto& known : known_units) {
        for (auto names = known.dimension == dimension ? known.names : ""; !names.empty();) {
            if (equal_ignoring_case(take_word(names), unit))
                return known.worth;
        }
    }
    return std::nullopt;
}

char proven_decimal_mark(std::string_view cell) {
    const auto first = cell.find_first_of(".,");
    const auto last = cell.find_last_of(".,");
    if (first == std::string_view::npos)
        return 0;
    if (first != last)
        return cell[first] != cell[last] ? cell[last] : cell[last] == '.' ? ',' : '.';
    const auto whole = cell.substr(0, first).substr(std::min(cell.find_first_of("0123456789"), first));
    const auto decimals = std::min(cell.find_first_not_of("0123456789", first + 1), cell.size()) - first - 1;
    const bool may_part_thousands =
        decimals == 3 && !whole.empty() && whole.size() <= 3 && whole.front() != '0';
    return may_part_thousands ? '\0' : cell[first];
}

std::optional<double> to_quantity(std::string_view cell, const Notation& notation) {
    const auto [digits, unit] = digits_of(cell, notation.decimal_mark);
    const auto number = to_decimal(digits);
    const auto worth = unit.empty() ? notation.worth : worth_of(unit, notation.dimension);
    if (!number || !worth)
        return std::nullopt;
    const double value = number->value() * *worth;
    const double largest = notation.dimension == Dimension::time ? largest_seconds : largest_reading;
    return std::abs(value) < largest ? std::optional{value} : std::nullopt;
}

std::optional<Moment> to_moment(std::string_view cell, const Notation& notation) {
    const auto colon = cell.find(':');
    if (colon == std::string_view::npos) {
        const auto number = to_quantity(cell, notation);
        return number ? std::optional{Moment{*number}} : std::nullopt;
    }
    const auto gap = cell.find_last_of(" Tt_", colon);
    auto time = cell.substr(gap == std::string_view::npos ? 0 : gap + 1);
    const auto half = lower(time.substr(time.size() - std::min<std::size_t>(time.size(), 2)));
    const bool has_half = half == "am" || half == "pm";
    time = trim(time.substr(0, time.size() - (has_half ? 2 : 0)));
    const auto zone = take_zone(time);
    auto clock = to_clock_seconds(time);
    if (!clock)
        return std::nullopt;
    constexpr double noon = 12 * 3600;
    if (has_half)
        *clock += (half == "pm" ? noon : 0) - (*clock >= noon ? noon : 0);
    const auto day = gap == std::string_view::npos ? std::nullopt : to_day(trim(cell.substr(0, gap)));
    const auto midnight = day ? start_of(*day, *clock, zone) : std::nullopt;
    return Moment{midnight.value_or(0) + *clock, !midnight};
}

} // namespace canvolt::health
