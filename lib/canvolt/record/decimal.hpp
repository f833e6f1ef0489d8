#pragma once

#include <compare>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace canvolt {

/// A number with the digits of its resolution: `count` × 10^-`decimals`. The built-in families keep to 0 to 6
/// decimals. A number from a user's file can have any, also fewer than none.
struct Decimal {
    std::int64_t count = 0;
    int decimals = 0;

    [[nodiscard]] double value() const;
    /// The count at a finer resolution; absent if it does not fit.
    [[nodiscard]] std::optional<std::int64_t> count_at(int more_decimals) const;
};

/// By value, exactly: 1.50 is equivalent to 1.5.
std::weak_ordering compare(Decimal left, Decimal right);

std::string to_string(Decimal number);
/// Reads `-3.25`, `+.5` or `1E-005`, with no zeros left at the end of the decimals. Digits that do not fit the
/// count, which is after the 18th or 19th, are dropped.
std::optional<Decimal> to_decimal(std::string_view text);

} // namespace canvolt
