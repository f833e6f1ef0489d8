#pragma once

// What reading alone tells of a module's flash.

#include "canvolt/family/maxwell/flash/bootloader.hpp"

namespace canvolt::maxwell {

/// Half the smallest AT90CAN, for a margin. What lies below its bootloader is application on every chip.
constexpr std::size_t smallest_flash = 16 << 10;
constexpr std::size_t largest_bootloader = 8 << 10;

/// A place where the flash is not blank.
struct Landmark {
    /// In bytes.
    std::size_t address;
    bool word_addresses;
};

/// Tells what an address counts from how reads at A and A + 2 overlap. Nothing if all that it tries is blank.
std::optional<Landmark> find_landmark(Bootloader& bootloader, std::size_t application_size);

/// A chip ignores the address bits that it lacks, so its flash repeats. Returns the size after which what is at
/// `landmark` comes again, if that is less than `limit`.
std::optional<std::size_t> find_repetition(Bootloader& bootloader, std::size_t landmark, std::size_t limit);

} // namespace canvolt::maxwell
