#pragma once

// A bootloader tells no serial. This decides whether a module in its bootloader is the one that the journal's
// record describes.

#include "canvolt/family/maxwell/flash/flash_journal.hpp"

namespace canvolt::maxwell {

enum class Identity : std::uint8_t {
    /// It told its serial before it entered its bootloader, or its EEPROM holds that serial.
    shown,
    /// Nothing speaks against it, but a module with the same content would look the same.
    unproven,
    other,
};

/// How much of the EEPROM a record keeps. A compiler fills the EEPROM from its start, and each byte costs a
/// frame.
constexpr std::size_t eeprom_sample_size = 32;

/// `seen` is what has been read of the memory that the record says was being written, and may have gaps.
/// `eeprom` starts at address 0.
Identity identify(const FlashRecord& record, const Image& seen, const Bytes& eeprom);

/// A record of release 0.1 does not hold what was being written. The user finishes a flash with the same
/// command, so it is assumed to be `image`, unless `image` is the backup in the record itself.
FlashRecord with_presumed_target(FlashRecord record, const Image& image, std::size_t page_size);

} // namespace canvolt::maxwell
