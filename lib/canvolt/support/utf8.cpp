#include "canvolt/support/utf8.hpp"

#include "canvolt/support/text.hpp"

#include <bit>

namespace canvolt {
namespace {

struct CodePoint {
    char32_t value = 0;
    /// Zero where the bytes are malformed.
    std::size_t size = 0;
};

bool continues_character(char byte) {
    return (static_cast<std::uint8_t>(byte) & 0xC0) == 0x80;
}

CodePoint first_code_point(std::string_view text) {
    const auto lead = static_cast<std::uint8_t>(text.front());
    const auto size = static_cast<std::size_t>(std::countl_one(lead));
    if (size == 0)
        return {lead, 1};
    if (size == 1 || size > 4 || size > text.size())
        return {};
    char32_t value = lead & (0x7FU >> size);
    for (const char byte : text.substr(1, size - 1)) {
        if (!continues_character(byte))
            return {};
        value = value << 6 | (static_cast<std::uint8_t>(byte) & 0x3FU);
    }
    constexpr std::array<char32_t, 5> least_of_size{0, 0, 0x80, 0x800, 0x1'0000};
    const bool is_surrogate = value >= 0xD800 && value <= 0xDFFF;
    return value < least_of_size.at(size) || value > 0x10'FFFF || is_surrogate ? CodePoint{}
                                                                               : CodePoint{value, size};
}

bool is_utf8(std::string_view text) {
    for (std::size_t size = 0; !text.empty(); text.remove_prefix(size)) {
        size = first_code_point(text).size;
        if (size == 0)
            return false;
    }
    return true;
}

/// Controls; the two separators that some readers take for line ends; the two code points that XML forbids.
bool is_unreadable(char32_t value) {
    return value < ' ' || (value >= 0x7F && value < 0xA0) || value == 0x2028 || value == 0x2029 ||
           value == 0xFFFE || value == 0xFFFF;
}

/// Bytes 0x80 to 0x9F, where Windows-1252 differs from Latin-1.
constexpr std::u16string_view windows_1252 = u"€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8DŽ\x8F\x90‘’“”•–—˜™š›œ\x9DžŸ";
static_assert(windows_1252.size() == 32);

} // namespace

std::string to_utf8(std::string_view text) {
    if (is_utf8(text))
        return std::string{text};
    std::string converted;
    for (const char character : text) {
        const auto byte = static_cast<std::uint8_t>(character);
        const unsigned value = byte >= 0x80 && byte < 0xA0 ? windows_1252[byte - 0x80U] : byte;
        const auto tail = [value](int shift) { return static_cast<char>(0x80 | (value >> shift & 0x3F)); };
        if (value < 0x80)
            converted += character;
        else if (value < 0x800)
            converted.append({static_cast<char>(0xC0 | value >> 6), tail(0)});
        else
            converted.append({static_cast<char>(0xE0 | value >> 12), tail(6), tail(0)});
    }
    return converted;
}

std::string readable(std::string_view text) {
    std::string result;
    while (!text.empty()) {
        const auto [value, size] = first_code_point(text);
        const auto character = text.substr(0, size == 0 ? 1 : size);
        if (size == 0 || is_unreadable(value))
            result += printable(character);
        else
            result += character;
        text.remove_prefix(character.size());
    }
    return result;
}

std::string_view utf8_prefix(std::string_view text, std::size_t size) {
    while (size > 0 && size < text.size() && continues_character(text[size]))
        --size;
    return text.substr(0, size);
}

} // namespace canvolt
