#pragma once

#include "canvolt/commission/flash/chip_choice.hpp"
#include "canvolt/protocol/flash_request.hpp"
#include "canvolt/support/diagnostic.hpp"

namespace canvolt {

/// What the user has stated for a flash.
struct FlashOptions {
    /// Its chip, image and addressing are filled in from the members below.
    FlashRequest request{};
    StatedChip chip{};
    std::string image_file{};
    /// Where a raw binary goes.
    std::optional<std::size_t> base{};
    /// `bytes`, `words`, or empty to find out.
    std::string addressing{};
};

/// Checks the options and loads the image, before any bus is opened.
FlashRequest prepare_flash(const Family& family, const FlashOptions& options, const Notify& notify);

} // namespace canvolt
