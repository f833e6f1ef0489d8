#include "canvolt/support/text.hpp"

#include <algorithm>
#include <charconv>

namespace canvolt {
namespace {

char lower_letter(char character) {
    return character >= 'A' && character <= 'Z' ? static_cast<char>(character - 'A' + 'a') : character;
}

} // namespace

std::string_view trim(std::string_view text) {
    while (!text.empty() && is_blank(text.front()))
        text.remove_prefix(1);
    while (!text.empty() && is_blank(text.back()))
        text.remove_suffix(1);
    return text;
}

std::string lower(std::string_view text) {
    std::string result{text};
    std::ranges::transform(result, result.begin(), lower_letter);
    return result;
}

std::string upper(std::string_view text) {
    std::string result{text};
    for (auto& character : result)
        character = character >= 'a' && character <= 'z' ? static_cast<char>(character - 'a' + 'A') : character;
    return result;
}

bool equal_ignoring_case(std::string_view left, std::string_view right) {
    return std::ranges::equal(left, right, {}, lower_letter, lower_letter);
}

bool contains(std::string_view text, std::string_view part) {
    return text.find(part) != std::string_view::npos;
}

std::string_view take_word(std::string_view& text) {
    std::size_t start = 0;
    while (start < text.size() && is_blank(text[start]))
        ++start;
    std::size_t end = start;
    while (end < text.size() && !is_blank(text[end]))
        ++end;
    const auto word = text.substr(start, end - start);
    text.remove_prefix(end);
    return word;
}

Halves cut(std::string_view text, char separator) {
    const auto position = text.find(separator);
    if (position == std::string_view::npos)
        return {text, std::nullopt};
    return {text.substr(0, position), text.substr(position + 1)};
}

std::vector<std::string_view> split(std::string_view text, char separator) {
    std::vector<std::string_view> parts;
    for (std::optional rest = text; rest;) {
        const auto [before, after] = cut(*rest, separator);
        parts.push_back(before);
        rest = after;
    }
    return parts;
}

std::string join(const std::vector<std::string>& parts, std::string_view separator) {
    std::string result;
    for (const auto& part : parts) {
        if (&part != parts.data())
            result += separator;
        result += part;
    }
    return result;
}

std::optional<std::uint64_t> to_unsigned(std::string_view digits, int base) {
    std::uint64_t value = 0;
    const auto* end = digits.data() + digits.size();
    const auto result = std::from_chars(digits.data(), end, value, base);
    if (result.ec != std::errc{} || result.ptr != end)
        return std::nullopt;
    return value;
}

std::optional<std::uint64_t> to_number(std::string_view text) {
    if (text.starts_with("0x") || text.starts_with("0X"))
        return to_unsigned(text.substr(2), 16);
    return to_unsigned(text);
}

std::optional<std::int64_t> to_fixed(std::string_view text, int decimals) {
    const bool negative = text.starts_with('-');
    if (negative || text.starts_with('+'))
        text.remove_prefix(1);
    const auto [whole, after_point] = cut(text, '.');
    const auto fraction = after_point.value_or("");
    if ((whole.empty() && fraction.empty()) || !std::ranges::all_of(whole, is_digit) ||
        !std::ranges::all_of(fraction, is_digit))
        return std::nullopt;

    // Small enough that the sum or difference of two results cannot overflow.
    constexpr std::int64_t largest = 100'000'000'000'000'000;
    std::int64_t value = 0;
    const auto append = [&value](char digit) { value = value > largest ? value : value * 10 + (digit - '0'); };
    std::ranges::for_each(whole, append);
    for (std::size_t place = 0; place < static_cast<std::size_t>(decimals); ++place)
        append(place < fraction.size() ? fraction[place] : '0');
    if (value > largest)
        return std::nullopt;
    return negative ? -value : value;
}

std::optional<std::vector<std::uint8_t>> hex_to_bytes(std::string_view digits) {
    if (digits.size() % 2 != 0)
        return std::nullopt;
    std::vector<std::uint8_t> bytes;
    for (; !digits.empty(); digits.remove_prefix(2)) {
        const auto high = hex_value(digits[0]);
        const auto low = hex_value(digits[1]);
        if ((high | low) == not_hex)
            return std::nullopt;
        bytes.push_back(static_cast<std::uint8_t>(high << 4 | low));
    }
    return bytes;
}

std::string hex(std::span<const std::uint8_t> bytes) {
    std::string result;
    for (const auto byte : bytes)
        result.append({hex_digits[byte >> 4], hex_digits[byte & 0xF]});
    return result;
}

std::string printable(std::string_view text) {
    std::string result;
    for (const char character : text) {
        const auto byte = static_cast<std::uint8_t>(character);
        if (is_printable(byte))
            result += character;
        else
            result += "\\x" + hex({&byte, 1});
    }
    return result;
}

std::uint64_t fingerprint(std::string_view bytes) {
    std::uint64_t hash = 0xCBF2'9CE4'8422'2325;
    for (const char byte : bytes)
        hash = (hash ^ static_cast<std::uint8_t>(byte)) * 0x100'0000'01B3;
    return hash;
}

std::string counted(std::uint64_t count, std::string_view noun) {
    return text("{} {}{}", count, noun, count == 1 ? "" : "s");
}

} // namespace canvolt
