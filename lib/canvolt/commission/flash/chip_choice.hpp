#pragma once

#include "canvolt/protocol/family.hpp"

namespace canvolt {

/// The chip as the user states it: by name, or by its sizes.
struct StatedChip {
    std::string name;
    std::optional<std::uint64_t> page_size;
    std::optional<std::uint64_t> application_size;
};

/// Throws a usage error, with what to state. Only a name tells the size of the EEPROM.
Chip choose_chip(const Family& family, const StatedChip& stated, bool needs_eeprom);

/// The chip with no more application than is safe to erase. A datasheet gives the size of the whole flash,
/// whose top is the bootloader, and that number is easily stated in place of the application's.
Chip without_bootloader(const Family& family, Chip chip);

} // namespace canvolt
