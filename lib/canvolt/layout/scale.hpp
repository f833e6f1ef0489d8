#pragma once

#include "canvolt/record/record.hpp"

namespace canvolt {

/// What one count is worth: `numerator` / `denominator` × 10^-`decimals` of the unit.
struct Scale {
    std::int32_t numerator = 1;
    std::int32_t denominator = 1;
    int decimals = 0;
    std::string_view unit{};

    /// Rounded to the nearest last digit.
    [[nodiscard]] constexpr Decimal of(std::int64_t counts) const {
        const auto product = counts * numerator;
        if (denominator == 1)
            return {product, decimals};
        return {(product + (product < 0 ? -denominator : denominator) / 2) / denominator, decimals};
    }
    /// The unit's worth of one count.
    [[nodiscard]] double factor() const { return Decimal{numerator, decimals}.value() / denominator; }
};

/// A step that is no decimal, such as 5 V in 16384 counts, shown with the decimals that tell steps apart.
constexpr Scale spread(Scale whole, std::int32_t counts, int decimals) {
    for (; whole.decimals < decimals; ++whole.decimals)
        whole.numerator *= 10;
    whole.denominator = counts;
    return whole;
}

consteval Scale step(std::string_view literal, std::string_view unit) {
    Scale scale{0, 1, 0, unit};
    bool after_point = false;
    for (const char character : literal) {
        if (character != '.') {
            scale.numerator = scale.numerator * 10 + (character - '0');
            scale.decimals += after_point ? 1 : 0;
        }
        after_point = after_point || character == '.';
    }
    return scale;
}

// clang-format off
consteval Scale operator""_V(const char* literal)    { return step(literal, "V"); }
consteval Scale operator""_A(const char* literal)    { return step(literal, "A"); }
consteval Scale operator""_Ah(const char* literal)   { return step(literal, "Ah"); }
consteval Scale operator""_C(const char* literal)    { return step(literal, "C"); }
consteval Scale operator""_pct(const char* literal)  { return step(literal, "pct"); }
consteval Scale operator""_ms(const char* literal)   { return step(literal, "ms"); }
consteval Scale operator""_kohm(const char* literal) { return step(literal, "kohm"); }
consteval Scale operator""_bps(const char* literal)  { return step(literal, "bps"); }
// clang-format on

} // namespace canvolt
