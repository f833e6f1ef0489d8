#include "canvolt/table/numbers.hpp"

#include "canvolt/record/decimal.hpp"
#include "canvolt/support/text.hpp"

#include <algorithm>
#include <cmath>

namespace canvolt {
namespace {

struct Unit {
    Dimension dimension;
    /// With blanks between them, and the usual one first. Their case does not matter.
    std::string_view names;
    double worth;
};

constexpr std::array<Unit, 14> known_units{{
    {Dimension::time, "s sec secs second seconds sek", 1},
    {Dimension::time, "ms msec millis milliseconds", 1e-3},
    {Dimension::time, "us µs μs \xB5s usec micros microseconds", 1e-6},
    {Dimension::time, "ns nanos nanoseconds", 1e-9},
    {Dimension::time, "min mins minute minutes", 60},
    {Dimension::time, "h hr hrs hour hours", 3600},
    {Dimension::time, "d day days", 86'400},
    {Dimension::voltage, "V vdc volt volts", 1},
    {Dimension::voltage, "mV mvolts millivolts", 1e-3},
    {Dimension::voltage, "uV µv μv", 1e-6},
    {Dimension::current, "A adc amp amps ampere amperes", 1},
    {Dimension::current, "mA mamps milliamps", 1e-3},
    {Dimension::current, "uA µa μa uamps", 1e-6},
    {Dimension::current, "kA", 1e3},
}};

constexpr std::string_view grouping_marks = ".,' ";

/// Instruments write 9.9E37 for an overload. No real value is larger than these.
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
        // Neware puts a tab after each comma. If the tab were the separator, 2.57, would not be a number.
        if (character == decimal_mark && cell != ",")
            digits += '.';
        else if (is_digit(character) || character == '-' || character == '+' || is_exponent)
            digits += character;
        else if (!contains(grouping_marks, {&character, 1}) || cell.find_first_not_of("0123456789", 1) < 4 ||
                 cell.size() < 4)
            break; // neither part of the number nor a mark between thousands
    }
    return {digits, trim(cell)};
}

/// 0 if the number proves none.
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

std::string unit_name(double worth, Dimension dimension) {
    const auto* found = std::ranges::find_if(
        known_units, [&](const Unit& known) { return known.dimension == dimension && known.worth == worth; });
    if (found == known_units.end())
        return text("{:.3g} {}", worth, unit_name(1, dimension));
    return std::string{cut(found->names, ' ').before};
}

std::optional<double> unit_near(double worth, Dimension dimension, double tolerance) {
    for (const auto& known : known_units) {
        if (known.dimension == dimension && worth < known.worth * tolerance && known.worth < worth * tolerance)
            return known.worth;
    }
    return std::nullopt;
}

std::optional<char> decimal_mark_of(std::span<const std::string_view> numbers) {
    for (const auto number : numbers) {
        if (const char mark = proven_decimal_mark(number))
            return mark;
    }
    return std::nullopt;
}

std::optional<char> grouping_of(std::string_view number) {
    const auto first = number.find_first_of(grouping_marks);
    if (first == std::string_view::npos || number.find_first_of(grouping_marks, first + 1) != first + 4)
        return std::nullopt;
    return number[first];
}

std::size_t decimals_of(std::string_view number) {
    number = number.substr(0, number.find_first_of("eE"));
    const auto point = number.find_first_of(".,");
    return point == std::string_view::npos ? 0 : number.size() - point - 1;
}

std::string_view without_zero_fraction(std::string_view cell) {
    // Three zeros could be a thousand.
    for (const std::string_view fraction : {".0", ",0", ".00", ",00"}) {
        if (cell.size() > fraction.size() && cell.ends_with(fraction) &&
            cell.find_first_not_of("0123456789") == cell.size() - fraction.size())
            return cell.substr(0, cell.size() - fraction.size());
    }
    return cell;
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

} // namespace canvolt
