#include "canvolt/firmware/avr.hpp"

namespace canvolt::avr {
namespace {

constexpr Section fuse_section{"fuses", 0x82'0000};
constexpr Section lock_section{"lock bits", 0x83'0000};
constexpr Section signature_section{"signature", 0x84'0000};
constexpr Section user_signature_section{"user signature", 0x85'0000};
constexpr std::uint64_t section_size = 0x1'0000;

constexpr std::size_t vector_size = 4;
/// With bits 16 to 21 of its target at 0, as they are up to 128 KiB. The other bits follow in a second word.
constexpr unsigned jmp = 0x940C;
/// Bit 16 of the target, for chips of 256 KiB.
constexpr unsigned jmp_high_bit = 0x0001;
constexpr unsigned rjmp = 0xC000;
constexpr unsigned rjmp_distance = 0x0FFF;
constexpr unsigned reti = 0x9518;
constexpr unsigned nop = 0x0000;
constexpr unsigned erased_word = 0xFFFF;

/// One word in 16 reads as a short jump, so a table that starts with one needs this many vectors in use.
constexpr int fewest_short_vectors = 4;

unsigned word_at(std::span<const std::uint8_t> bytes, std::size_t address) {
    return bytes[address] + 256U * bytes[address + 1];
}

bool is_jmp(unsigned word) {
    return (word & ~jmp_high_bit) == jmp;
}

bool is_rjmp(unsigned word) {
    return (word & ~rjmp_distance) == rjmp;
}

} // namespace

const Section* section_at(std::uint64_t address) {
    for (const auto* section : {&data_section, &eeprom_section, &fuse_section, &lock_section,
                                &signature_section, &user_signature_section}) {
        if (address / section_size == section->start / section_size)
            return section;
    }
    return nullptr;
}

std::optional<std::size_t> entry_point(std::span<const std::uint8_t> head) {
    int in_use = 0;
    for (std::size_t address = 0; address < vector_head_size; address += vector_size) {
        const auto word = word_at(head, address);
        if (is_jmp(word) || is_rjmp(word) || word == reti)
            ++in_use;
        else if (word != nop && word != erased_word)
            return std::nullopt;
    }
    const auto reset = word_at(head, 0);
    if (is_jmp(reset))
        return 2 * ((reset & jmp_high_bit) << 16 | word_at(head, 2));
    if (is_rjmp(reset) && in_use >= fewest_short_vectors)
        return 2 * ((reset & rjmp_distance) + 1);
    return std::nullopt;
}

bool is_full_vector_table(std::span<const std::uint8_t> head) {
    for (std::size_t address = 0; address < vector_head_size; address += vector_size) {
        if (const auto word = word_at(head, address); !is_jmp(word) && !is_rjmp(word))
            return false;
    }
    return true;
}

} // namespace canvolt::avr
