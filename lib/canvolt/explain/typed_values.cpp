#include "canvolt/explain/typed_values.hpp"

#include "canvolt/protocol/option_values.hpp"
#include "canvolt/support/error.hpp"
#include "canvolt/support/near_names.hpp"

#include <cmath>
#include <cstdlib>
#include <limits>

namespace canvolt {
namespace {

/// The factor from a typed unit to the key's own.
std::optional<long double> factor_of_unit(std::string_view typed, std::string_view unit) {
    if (typed.empty() || equal_ignoring_case(typed, unit) || (typed == "%" && unit == "pct") ||
        (typed == "°C" && unit == "C"))
        return 1;
    if (typed == "k" && unit == "bps")
        return 1000;
    if (unit.starts_with('m') && unit.substr(1) == typed)
        return 1000;
    if (unit.starts_with('k') && unit.substr(1) == typed)
        return 0.001L;
    if (!unit.empty() && typed.substr(1) == unit && (typed.front() == 'm' || typed.front() == 'k'))
        return typed.front() == 'm' ? 0.001L : 1000;
    return std::nullopt;
}

} // namespace

std::vector<TypedValue> parse_typed_values(const std::vector<std::string>& words) {
    std::vector<TypedValue> values;
    for (const auto& word : words) {
        const auto [key, value] = cut(word, '=');
        if (!value || trim(key).empty())
            fail(Status::usage, "'{}' is not KEY=VALUE", printable(word));
        if (std::ranges::count(values, trim(key), &TypedValue::key) > 0)
            fail(Status::usage, "{} is given twice", trim(key));
        values.push_back({std::string{trim(key)}, std::string{trim(*value)}});
    }
    return values;
}

bool is_same_name(std::string_view typed, std::string_view name) {
    return canonical_key(typed) == canonical_key(name);
}

void fail_as_unknown_name(std::string_view owner, std::string_view kind, std::string_view typed,
                          const std::vector<std::string>& names) {
    constexpr std::size_t most_listed = 32;
    const auto near = near_names(typed, names);
    const auto is_short = names.size() <= most_listed;
    if (!is_short && !near.empty())
        fail(Status::usage, "{} has no {} '{}'; did you mean {}?", owner, kind, printable(typed),
             join(near, " or "));
    const std::vector<std::string> listed{names.begin(), is_short ? names.end() : names.begin() + most_listed};
    fail(Status::usage, "{} has no {} '{}'; it has {}{}", owner, kind, printable(typed),
         names.empty() ? "none" : join(listed),
         is_short ? "" : text(" and {} more", names.size() - most_listed));
}

std::optional<long double> parse_quantity(std::string_view typed, std::string_view unit) {
    std::string digits{typed};
    // 12,5 has a decimal comma. In 1,000 the comma might group thousands, so that is refused.
    if (const auto [whole, fraction] = cut(typed, ','); fraction && (whole == "0" || fraction->size() != 3))
        digits[whole.size()] = '.';
    char* end = nullptr;
    const auto number = std::strtold(digits.c_str(), &end);
    const auto factor = factor_of_unit(trim(end), unit);
    if (end == digits.c_str() || !std::isfinite(number) || !factor)
        return std::nullopt;
    return number * *factor;
}

NumberRange NumberRange::of_bits(unsigned width, bool is_signed, long double step, long double zero) {
    const auto half = static_cast<long double>(std::uint64_t{1} << (width - 1));
    return {step, zero, is_signed ? -half : 0, is_signed ? half - 1 : 2 * half - 1};
}

long double NumberRange::raw_of(long double value) const {
    return std::round((value - offset) / factor);
}

bool NumberRange::is_exact(long double raw, long double value) const {
    // A step such as 0.1 is not exact in binary.
    constexpr long double tolerance = 1e-6L;
    return std::abs((value - offset) / factor - raw) < tolerance;
}

std::string NumberRange::bounds() const {
    const auto [lowest, highest] = std::minmax({value_of(least), value_of(most)});
    return least == most ? number_text(lowest)
                         : text("from {} to {}", number_text(lowest), number_text(highest));
}

std::uint64_t bits_of_raw(long double raw) {
    return raw < 0 ? static_cast<std::uint64_t>(static_cast<std::int64_t>(raw))
                   : static_cast<std::uint64_t>(raw);
}

std::string number_text(long double value) {
    if (value == std::round(value) && std::abs(value) <= std::numeric_limits<std::uint64_t>::max())
        return text("{}{}", value < 0 ? "-" : "", static_cast<std::uint64_t>(std::abs(value)));
    return text("{:.12g}", static_cast<double>(value));
}

} // namespace canvolt
