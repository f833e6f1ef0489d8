#include "canvolt/commission/flash/chip_choice.hpp"

#include "canvolt/firmware/image_file.hpp"
#include "canvolt/support/error.hpp"

#include <bit>

namespace canvolt {

Chip choose_chip(const Family& family, const StatedChip& stated, bool needs_eeprom) {
    std::vector<std::string> names;
    for (const auto& chip : family.traits().chips) {
        if (equal_ignoring_case(chip.name, stated.name))
            return chip;
        names.emplace_back(chip.name);
    }
    if (!stated.page_size || !stated.application_size || needs_eeprom)
        fail(Status::usage, "the vendor does not name the chip, so read it off the board and state --chip {}{}",
             join(names, "|"), needs_eeprom ? "" : ", or --page-size and --app-size");
    const auto page = *stated.page_size;
    const auto application = *stated.application_size;
    if (!std::has_single_bit(page) || page < smallest_page || page > largest_page || application == 0 ||
        application % page != 0 || application > largest_memory)
        fail(Status::usage,
             "--page-size must be a power of two from {} to {}, and --app-size a whole number of pages, up to "
             "1 MiB",
             smallest_page, largest_page);
    return {"", static_cast<std::size_t>(page), static_cast<std::size_t>(application), 0};
}

Chip without_bootloader(const Family& family, Chip chip) {
    std::size_t smallest_flash = largest_memory;
    std::size_t largest_bootloader = 0;
    for (const auto& known : family.traits().chips) {
        const auto flash = std::bit_ceil(known.application_size);
        smallest_flash = std::min(smallest_flash, flash);
        largest_bootloader = std::max(largest_bootloader, flash - known.application_size);
    }
    const auto flash = std::max(std::bit_ceil(chip.application_size), smallest_flash);
    chip.application_size = std::min(chip.application_size, flash - largest_bootloader);
    return chip;
}

} // namespace canvolt
