#pragma once

// What AVR firmware looks like, and where its toolchain puts what is not program.

#include "canvolt/firmware/image.hpp"

#include <string_view>

namespace canvolt::avr {

/// avr-gcc gives each memory besides the flash 64 KiB of addresses that no chip has.
struct Section {
    std::string_view name;
    std::uint64_t start;
};

inline constexpr Section data_section{"RAM section", 0x80'0000};
inline constexpr Section eeprom_section{"EEPROM section", 0x81'0000};

/// Null for an address of the flash, or of nothing.
const Section* section_at(std::uint64_t address);

/// The first eight vectors: every chip with a CAN controller has more, and chance hardly makes that many.
constexpr std::size_t vector_head_size = 32;

/// Where the reset vector leads, in bytes. Nothing unless these `vector_head_size` bytes start a vector table.
std::optional<std::size_t> entry_point(std::span<const std::uint8_t> head);
/// Whether every one of these vectors is a jump: too strict for firmware, but no other code looks like it.
bool is_full_vector_table(std::span<const std::uint8_t> head);

} // namespace canvolt::avr
