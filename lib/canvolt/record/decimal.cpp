#include "canvolt/record/decimal.hpp"

#include "canvolt/support/digits.hpp"

#include <algorithm>

namespace canvolt {
namespace {

/// More than any double has.
constexpr std::uint64_t largest_exponent = 999;

/// Removes a sign from the start, and tells whether it was a minus.
bool take_minus(std::string_view& text) {
    const bool negative = text.starts_with('-');
    if (negative || text.starts_with('+'))
        text.remove_prefix(1);
    return negative;
}

std::optional<int> to_exponent(std::string_view text) {
    const bool negative = take_minus(text);
    const auto size = to_unsigned(text);
    if (!size || *size > largest_exponent)
        return std::nullopt;
    return static_cast<int>(*size) * (negative ? -1 : 1);
}

} // namespace

double Decimal::value() const {
    double power = 1;
    for (int left = decimals < 0 ? -decimals : decimals; left > 0; left -= 9)
        power *= static_cast<double>(powers_of_ten[static_cast<std::size_t>(std::min(left, 9))]);
    return decimals < 0 && count != 0 ? static_cast<double>(count) * power : static_cast<double>(count) / power;
}

std::optional<std::int64_t> Decimal::count_at(int more_decimals) const {
    auto scaled = count;
    for (int place = decimals; place < more_decimals && scaled != 0; ++place) {
        if (__builtin_mul_overflow(scaled, 10, &scaled))
            return std::nullopt;
    }
    return scaled;
}

std::weak_ordering compare(Decimal left, Decimal right) {
    // A count that overflows at the other's resolution is the one further from zero.
    if (left.decimals < right.decimals) {
        const auto aligned = left.count_at(right.decimals);
        return aligned ? *aligned <=> right.count : left.count <=> 0;
    }
    const auto aligned = right.count_at(left.decimals);
    return aligned ? left.count <=> *aligned : 0 <=> right.count;
}

std::string to_string(Decimal number) {
    return fixed(number.count, number.decimals);
}

std::optional<Decimal> to_decimal(std::string_view text) {
    const bool negative = take_minus(text);
    const auto mark = std::min(text.find_first_of("eE"), text.size());
    const auto exponent = mark == text.size() ? 0 : to_exponent(text.substr(mark + 1));
    const auto [whole, after_point] = cut(text.substr(0, mark), '.');
    const auto fraction = after_point.value_or("");
    if (!exponent || (whole.empty() && fraction.empty()) || mark > largest_exponent ||
        !std::ranges::all_of(whole, is_digit) || !std::ranges::all_of(fraction, is_digit))
        return std::nullopt;

    Decimal number{0, -*exponent};
    bool is_full = false;
    const auto append = [&](char digit) {
        std::int64_t longer = 0;
        is_full = is_full || __builtin_mul_overflow(number.count, 10, &longer) ||
                  __builtin_add_overflow(longer, digit - '0', &longer);
        number.count = is_full ? number.count : longer;
        return !is_full;
    };
    for (const char digit : whole)
        number.decimals -= append(digit) ? 0 : 1;
    for (const char digit : fraction)
        number.decimals += append(digit) ? 1 : 0;
    while (number.decimals > 0 && number.count % 10 == 0)
        number = {number.count / 10, number.decimals - 1};
    return Decimal{negative ? -number.count : number.count, number.count == 0 ? 0 : number.decimals};
}

} // namespace canvolt
