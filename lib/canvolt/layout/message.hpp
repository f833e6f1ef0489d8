#pragma once

// The vocabulary in which each family declares its messages, once, as constexpr tables. Decoding, the
// simulator's encoding and DBC export all read those tables.

#include "canvolt/layout/bits.hpp"
#include "canvolt/layout/scale.hpp"
#include "canvolt/support/table.hpp"

namespace canvolt {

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
