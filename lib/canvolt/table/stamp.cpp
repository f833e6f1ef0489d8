#include "canvolt/table/stamp.hpp"

#include "canvolt/support/digits.hpp"

#include <algorithm>

namespace canvolt {
namespace {

constexpr std::size_t longest_run = 8;
/// As for `to_fixed`: the sum or difference of two stamps cannot overflow.
constexpr std::uint64_t most_micros = 100'000'000'000'000'000;

std::string_view take_digits(std::string_view& text) {
    const auto digits = text.substr(
        0, static_cast<std::size_t>(
               std::ranges::find_if_not(text, [](char letter) { return is_digit(letter); }) - text.begin()));
    text.remove_prefix(digits.size());
    return digits;
}

bool take_one_of(std::string_view& text, std::string_view marks) {
    const bool found = !text.empty() && std::ranges::count(marks, text.front()) > 0;
    text.remove_prefix(found ? 1 : 0);
    return found;
}

/// The number that the first `count` digits of `whole` and `fraction` make, with zeros for those they lack.
std::uint64_t leading_digits(std::string_view whole, std::string_view fraction, std::int64_t count) {
    std::uint64_t value = 0;
    for (const auto digits : {whole, fraction}) {
        for (const char digit : digits.substr(0, static_cast<std::size_t>(std::max<std::int64_t>(count, 0))))
            value = value > most_micros ? value : value * 10 + static_cast<std::uint64_t>(digit - '0');
        count -= std::ssize(digits);
    }
    for (; count > 0 && value <= most_micros; --count)
        value *= 10;
    return value;
}

/// `decimals` is the place of a microsecond, from 6 for seconds to -3 for nanoseconds.
void point_at_digits(Stamp& stamp, std::string_view whole, std::string_view fraction, int decimals, int sign) {
    if (decimals < 0) {
        const auto kept = whole.size() - std::min(whole.size(), static_cast<std::size_t>(-decimals));
        stamp.dropped = whole.substr(kept);
        whole = whole.substr(0, kept);
        decimals = 0;
    } else {
        stamp.dropped = fraction.substr(std::min(fraction.size(), static_cast<std::size_t>(decimals)));
    }
    const auto places = static_cast<std::size_t>(decimals);
    fraction = fraction.substr(0, places);
    stamp.digits = {{{whole.substr(whole.size() - std::min(whole.size(), longest_run)),
                      Duration{sign * powers_of_ten[places]}},
                     {fraction, Duration{sign * powers_of_ten[places - fraction.size()]}}}};
}

} // namespace

std::optional<Stamp> number_stamp(std::string_view text, std::int64_t unit) {
    if (text.starts_with("0x") || text.starts_with("0X")) {
        const auto ticks = text.size() <= 10 ? to_number(text) : std::nullopt;
        if (!ticks)
            return std::nullopt;
        return Stamp{Duration{static_cast<std::int64_t>(*ticks) * unit / time_unit::microsecond}};
    }
    const int sign = text.starts_with('-') ? -1 : 1;
    take_one_of(text, "+-");
    const auto whole = take_digits(text);
    const auto fraction = take_one_of(text, ".,") ? take_digits(text) : text.substr(0, 0);
    const bool has_exponent = take_one_of(text, "eE");
    const auto exponent = has_exponent ? to_fixed(text, 0) : 0;
    if ((whole.empty() && fraction.empty()) || (!has_exponent && !text.empty()) || !exponent || *exponent > 30)
        return std::nullopt;

    // SavvyCAN subtracts the start from an unsigned time, so a frame just before the start is near 2^64.
    constexpr std::size_t digits_of_2_to_64 = 20;
    if (const auto wrapped = whole.size() == digits_of_2_to_64 ? to_unsigned(whole) : std::nullopt;
        wrapped && whole.front() == '1' && sign > 0 && !has_exponent) {
        const auto before = number_stamp(std::to_string(0 - *wrapped), unit);
        return before ? std::optional{Stamp{-before->value}} : std::nullopt;
    }

    const auto decimals = static_cast<int>(std::ranges::find(powers_of_ten, unit) - powers_of_ten.begin()) - 3;
    const auto micros = leading_digits(whole, fraction, std::ssize(whole) + decimals + *exponent);
    if (micros > most_micros)
        return std::nullopt;
    Stamp stamp{Duration{sign * static_cast<std::int64_t>(micros)}};
    if (!has_exponent)
        point_at_digits(stamp, whole, fraction, decimals, sign);
    return stamp;
}

std::optional<Stamp> clock_stamp(std::string_view text) {
    std::array<std::string_view, 3> parts{};
    std::size_t count = 0;
    do
        parts[count++] = take_digits(text);
    while (count < parts.size() && take_one_of(text, ":"));
    if (count < 2)
        return std::nullopt;
    const auto hours = count == 3 ? to_unsigned(parts[0]) : 0;
    const auto minutes = to_unsigned(parts[count - 2]);
    const auto second_digits = parts[count - 1];
    const auto seconds = to_unsigned(second_digits);
    const auto fraction = take_one_of(text, ".,:") ? take_digits(text) : text.substr(0, 0);
    // Some programs group the fraction, as in 48.459.2.
    const auto finer = fraction.size() == 3 && take_one_of(text, ".") ? take_digits(text) : "";
    constexpr std::uint64_t most_hours = 1'000'000;
    if (!hours || !minutes || !seconds || *hours > most_hours || *minutes > (count == 3 ? 59 : most_hours) ||
        second_digits.size() > 2 || !text.empty())
        return std::nullopt;

    Stamp stamp{
        Duration{(*hours * 3600 + *minutes * 60 + *seconds) * 1'000'000 + leading_digits(fraction, finer, 6)}};
    point_at_digits(stamp, second_digits, fraction, 6, 1);
    return stamp;
}

} // namespace canvolt
