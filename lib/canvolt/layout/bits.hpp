#pragma once

#include "canvolt/can/frame.hpp"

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
    /// Writes the low bits of `raw` here.
    void put(Frame& frame, std::int64_t raw) const {
        const auto position = [this](std::uint64_t value) {
            return order == ByteOrder::little ? value << (8 * byte + bit)
                                              : __builtin_bswap64(value << (64 - width)) << (8 * byte);
        };
        const auto word =
            (payload_word(frame) & ~position(mask())) | position(static_cast<std::uint64_t>(raw) & mask());
        for (unsigned index = 0; index < Frame::classic_size; ++index)
            frame.data[index] = static_cast<std::uint8_t>(word >> (8 * index));
    }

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

} // namespace canvolt
