#pragma once

// The vocabulary in which each family declares its messages, once, as constexpr tables. Decoding, the
// simulator's encoding and DBC export all read those tables.

#include "canvolt/record/record.hpp"
#include "canvolt/support/table.hpp"

#include <bit>
#include <cstring>

namespace canvolt {

enum class ByteOrder : std::uint8_t { little, big };

/// The first eight data bytes as one word, with byte 0 lowest.
inline std::uint64_t payload_word(const Frame& frame) {
    std::uint64_t word = 0;
    std::memcpy(&word, frame.data.data(), sizeof word);
    return std::endian::native == std::endian::little ? word : __builtin_bswap64(word);
}

/// Where a value lies in a frame's data.
struct Bits {
    std::uint8_t byte = 0;
    /// The lowest bit within `byte`; only for little-endian values.
    std::uint8_t bit = 0;
    std::uint8_t width = 0;
    ByteOrder order = ByteOrder::little;
    bool is_signed = false;

    /// The frame length that it takes to hold the value.
    [[nodiscard]] constexpr unsigned end() const { return byte + (bit + width + 7U) / 8; }
    [[nodiscard]] constexpr std::uint64_t mask() const {
        return width == 0 ? 0 : ~std::uint64_t{0} >> (64 - width);
    }

    [[nodiscard]] constexpr std::int64_t in(std::uint64_t word) const {
        // The value's top bit goes to the top of the word, and comes back with or without its sign.
        const auto top = order == ByteOrder::little ? word << (64 - 8 * byte - bit - width)
                                                    : __builtin_bswap64(word) << (8 * byte);
        return is_signed ? static_cast<std::int64_t>(top) >> (64 - width)
                         : static_cast<std::int64_t>(top >> (64 - width));
    }
    [[nodiscard]] std::int64_t operator()(const Frame& frame) const { return in(payload_word(frame)); }

    /// The same bytes in the other order.
    [[nodiscard]] constexpr Bits swapped() const {
        auto result = *this;
        if (width > 8)
            result.order = order == ByteOrder::little ? ByteOrder::big : ByteOrder::little;
        return result;
    }
};

constexpr Bits bits(unsigned byte, unsigned lowest, unsigned width, ByteOrder order = ByteOrder::little,
                    bool is_signed = false) {
    return {static_cast<std::uint8_t>(byte), static_cast<std::uint8_t>(lowest),
            static_cast<std::uint8_t>(width), order, is_signed};
}
// clang-format off
constexpr Bits bit(unsigned byte, unsigned number)   { return bits(byte, number, 1); }
constexpr Bits bytes(unsigned first, unsigned count) { return bits(first, 0, 8 * count); }
constexpr Bits u8(unsigned byte)    { return bits(byte, 0, 8); }
constexpr Bits i8(unsigned byte)    { return bits(byte, 0, 8, ByteOrder::little, true); }
constexpr Bits u16le(unsigned byte) { return bits(byte, 0, 16); }
constexpr Bits u32le(unsigned byte) { return bits(byte, 0, 32); }
constexpr Bits u16be(unsigned byte) { return bits(byte, 0, 16, ByteOrder::big); }
constexpr Bits i16be(unsigned byte) { return bits(byte, 0, 16, ByteOrder::big, true); }
constexpr Bits i32be(unsigned byte) { return bits(byte, 0, 32, ByteOrder::big, true); }
// clang-format on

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

/// The word for a value: of a choice, or of some bits among a message's flags.
struct Name {
    std::int64_t value;
    std::string_view text;
    /// Only for flags.
    Bits place{};
};

constexpr Name flag(unsigned byte, unsigned number, std::string_view text) {
    return {1, text, bit(byte + number / 8, number % 8)};
}

struct Signal {
    enum class Kind : std::uint8_t {
        number,
        /// A number whose scale is not in the frame. Until it is known, the value is shown as counts.
        counts,
        boolean,
        choice,
        /// The names of the flags that are set.
        flags,
        /// The numbers, from 1, of the bits that are set.
        set_bits,
        /// Bytes that a function turns into one field or more.
        custom,
    };
    using Describe = void (*)(Record& record, const Key& key, std::span<const std::uint8_t> bytes);

    // Packed closely: the loader touches every page of these tables, which is a third of a short run.
    Key key;
    Bits place;
    Kind kind = Kind::number;
    /// Whether there is a `condition`, an `absent` range or a `high_byte`.
    bool special = false;
    Bits high_byte{};
    /// Added to the raw value before scaling.
    std::int32_t offset = 0;
    Scale scale{};
    std::span<const Name> names{};
    /// For flags: the payload's bits that any of them looks at.
    std::uint64_t flag_mask = 0;
    Describe describe = nullptr;
    Bits condition{};
    std::uint8_t condition_value = 0;
    std::int16_t absent_from = 1;
    std::int16_t absent_to = 0;

    [[nodiscard]] constexpr Signal plus(std::int32_t counts) const {
        auto result = *this;
        result.offset = counts;
        return result;
    }
    /// Raw values from `first` to `last` mean that there is no sensor.
    [[nodiscard]] constexpr Signal absent_at(std::int16_t first, std::int16_t last) const {
        auto result = *this;
        result.special = true;
        result.absent_from = first;
        result.absent_to = last;
        return result;
    }
    /// Left out unless `other` has `value`.
    [[nodiscard]] constexpr Signal only_when(Bits other, std::uint8_t value) const {
        auto result = *this;
        result.special = true;
        result.condition = other;
        result.condition_value = value;
        return result;
    }
    /// For a value whose two bytes are not neighbours.
    [[nodiscard]] constexpr Signal with_high_byte(Bits high) const {
        auto result = *this;
        result.special = true;
        result.high_byte = high;
        return result;
    }
};

constexpr Signal number(std::string_view name, Bits place, Scale scale = {}) {
    return {.key = Key{name, scale.unit}, .place = place, .scale = scale};
}
/// `cell_N_V`.
constexpr Signal cell(unsigned index, Bits place, Scale scale) {
    return {.key = Key{"cell", index, scale.unit}, .place = place, .scale = scale};
}
constexpr Signal voltage_counts(std::string_view name, Bits place) {
    return {.key = Key{name, "V"}, .place = place, .kind = Signal::Kind::counts};
}
constexpr Signal boolean(const Key& key, Bits place) {
    return {.key = key, .place = place, .kind = Signal::Kind::boolean};
}
constexpr Signal choice(const Key& key, Bits place, std::span<const Name> names) {
    return {.key = key, .place = place, .kind = Signal::Kind::choice, .names = names};
}
constexpr Signal set_bits(const Key& key, Bits place) {
    return {.key = key, .place = place, .kind = Signal::Kind::set_bits};
}
constexpr Signal custom(const Key& key, Bits place, Signal::Describe describe) {
    return {.key = key, .place = place, .kind = Signal::Kind::custom, .describe = describe};
}
/// A set bit within `all_matter` that has no name is shown as `byte_4_bit_5`, not dropped.
constexpr Signal flags(const Key& key, std::span<const Name> names, Bits all_matter = {}) {
    Signal signal{.key = key, .place = all_matter, .kind = Signal::Kind::flags, .names = names};
    for (const auto& name : names)
        signal.flag_mask |= name.place.mask() << (8 * name.place.byte + name.place.bit);
    return signal;
}

void describe_as_hex(Record& record, const Key& key, std::span<const std::uint8_t> bytes);
/// As text where the bytes are printable, bar padding with zeros; otherwise in hex, as they are.
void describe_as_text(Record& record, const Key& key, std::span<const std::uint8_t> bytes);

struct Length {
    std::uint8_t least = 0;
    std::uint8_t most = least;

    [[nodiscard]] constexpr bool allows(unsigned length) const { return length >= least && length <= most; }
};

enum class Role : std::uint8_t {
    /// From a device, about its state.
    report,
    /// From a device, about a request and nothing lasting.
    acknowledgement,
    /// From a host; it changes nothing.
    query,
    /// From a host; it changes the device.
    command,
};

constexpr bool is_from_host(Role role) {
    return role >= Role::query;
}

struct Message {
    std::string_view name;
    Length length;
    /// Those past the end of a short frame are left out.
    Table<Signal, 9> signals;
    Role role = Role::report;
};

} // namespace canvolt
