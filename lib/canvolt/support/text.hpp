#pragma once

#include <fmt/core.h>

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace canvolt {

std::string format_arguments(fmt::string_view pattern, fmt::format_args arguments);

template <typename... Args>
std::string text(fmt::format_string<Args...> pattern, Args&&... args) {
    return format_arguments(pattern, fmt::make_format_args(args...));
}

constexpr std::string_view hex_digits = "0123456789ABCDEF";
constexpr std::uint8_t not_hex = 0xFF;

inline constexpr auto hex_values = [] {
    std::array<std::uint8_t, 256> values{};
    values.fill(not_hex);
    for (std::uint8_t value = 0; value < 16; ++value) {
        const auto digit = static_cast<unsigned char>(hex_digits[value]);
        values[digit] = values[digit | 0x20U] = value;
    }
    return values;
}();

constexpr std::uint8_t hex_value(char digit) {
    return hex_values[static_cast<unsigned char>(digit)];
}
constexpr bool is_digit(char character) {
    return character >= '0' && character <= '9';
}
constexpr bool is_blank(char character) {
    return character == ' ' || character == '\t';
}
constexpr bool is_printable(unsigned char character) {
    return character >= ' ' && character <= '~';
}

std::string_view trim(std::string_view text);
std::string lower(std::string_view text);
std::string upper(std::string_view text);
bool equal_ignoring_case(std::string_view left, std::string_view right);
bool contains(std::string_view text, std::string_view part);

/// Removes the first blank-separated word from `text` and returns it; empty when there is none.
std::string_view take_word(std::string_view& text);
std::vector<std::string_view> split(std::string_view text, char separator);
std::string join(const std::vector<std::string>& parts, std::string_view separator = ", ");

/// The parts around the first `separator`; `after` is absent when there is no separator.
struct Halves {
    std::string_view before;
    std::optional<std::string_view> after;
};
Halves cut(std::string_view text, char separator);

std::optional<std::uint64_t> to_unsigned(std::string_view digits, int base = 10);
/// Decimal, or hexadecimal after `0x`.
std::optional<std::uint64_t> to_number(std::string_view text);
/// A signed decimal such as `-3.25`, as a count of 10^-`decimals`. Further digits are dropped.
std::optional<std::int64_t> to_fixed(std::string_view text, int decimals);
std::optional<std::vector<std::uint8_t>> hex_to_bytes(std::string_view digits);

std::string hex(std::span<const std::uint8_t> bytes);
/// `text` with every byte outside printable ASCII written as `\xNN`.
std::string printable(std::string_view text);
/// A hash that stays the same from one release and machine to the next (FNV-1a).
std::uint64_t fingerprint(std::string_view bytes);
/// "1 frame", "2 frames".
std::string counted(std::uint64_t count, std::string_view noun);

} // namespace canvolt
