#pragma once

// What the printers share. They reserve `room_for` a record once and then write without checks.

#include "canvolt/record/record.hpp"
#include "canvolt/support/digits.hpp"

namespace canvolt {

/// Escaping at most doubles it, and adds quotes.
constexpr std::size_t declared_room = 2 * longest_declared_text + 4;
/// Room for the time, bus, identifier, device and message, escaped and padded.
constexpr std::size_t heading_room = 320 + 3 * declared_room;
/// Room for a key, a number, and a unit or the key again.
constexpr std::size_t field_room = 2 * declared_room + 4 * digit_room;

/// Escaping at most triples a text: a list of one-letter names gains two quotes for each comma.
inline std::size_t room_for(const Record& record, std::size_t more_for_each_field = 0) {
    return heading_room + (record.fields().size() + 1) * (field_room + more_for_each_field) +
           3 * record.text_size();
}

/// For names of a few letters, where a call to memcpy costs more than the copy.
inline char* put_short(char* out, std::string_view text) {
    const auto size = text.size();
    const auto copy_ends = [&]<std::size_t Width>() {
        std::memcpy(out, text.data(), Width);
        std::memcpy(out + size - Width, text.data() + size - Width, Width);
    };
    if (size >= 8 && size <= 16)
        copy_ends.operator()<8>();
    else if (size >= 4 && size < 8)
        copy_ends.operator()<4>();
    else if (size > 16 && size <= 32)
        copy_ends.operator()<16>();
    else if (size >= 2 && size < 4)
        copy_ends.operator()<2>();
    else if (size == 1)
        *out = text.front();
    else if (size > 0)
        std::copy(text.begin(), text.end(), out);
    return out + size;
}

/// `escape` writes a declared name that is more than a word.
template <typename Escape>
char* put_key(char* out, const Key& key, Escape escape) {
    if (key.is_declared()) {
        const auto& name = key.declared_name();
        return name.is_word ? put_short(out, name.text) : escape(out, name.text);
    }
    const auto size = key.view().size();
    std::memcpy(out, key.padded(), Key::capacity);
    return out + size;
}

/// Whether the names of its device and message may come from a user's file, and so need escaping.
inline bool has_declared_names(const Record& record) {
    return record.device.address.is_everyone();
}

inline char* put_number(char* out, const Record& record, const Field& field) {
    return field.text_size == 0 ? put_fixed(out, field.count, field.decimals) : put(out, record.text_of(field));
}

inline constexpr auto hex_pairs = [] {
    std::array<std::array<char, 2>, 256> pairs{};
    for (std::size_t byte = 0; byte < pairs.size(); ++byte)
        pairs.at(byte) = {hex_digits[byte >> 4], hex_digits[byte & 0xF]};
    return pairs;
}();

inline char* put_id(char* out, CanId id) {
    const auto put_byte = [&out, id](int shift) {
        std::memcpy(out, &hex_pairs[id.value >> shift & 0xFF], 2);
        out += 2;
    };
    if (id.extended) {
        put_byte(24);
        put_byte(16);
        put_byte(8);
    } else {
        *out++ = hex_digits[id.value >> 8 & 0xF];
    }
    put_byte(0);
    return out;
}

inline char* put_device(char* out, const Device& device) {
    out = put_short(out, device.family);
    if (device.address.parts > 0)
        out = put_unsigned(put(out, ":"), device.address.first);
    if (device.address.parts > 1)
        out = put_unsigned(put(out, "."), device.address.second);
    return out;
}

inline char* put_boolean(char* out, const Field& field) {
    return field.count != 0 ? put(out, "true") : put(out, "false");
}

/// With a backslash before each double quote and backslash.
inline char* put_escaped(char* out, std::string_view text) {
    for (const char character : text) {
        if (character == '"' || character == '\\')
            *out++ = '\\';
        *out++ = character;
    }
    return out;
}

inline char* put_quoted(char* out, std::string_view text) {
    return put(put_escaped(put(out, "\""), text), "\"");
}

} // namespace canvolt
