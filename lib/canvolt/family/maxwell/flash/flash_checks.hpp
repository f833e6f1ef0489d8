#pragma once

// Whether what is about to be written or started is whole and in its place. Each check is skipped with `force`.

#include "canvolt/family/maxwell/flash/flash_journal.hpp"
#include "canvolt/protocol/flash_request.hpp"

namespace canvolt::maxwell {

/// The checks that need only the image, and so run before the module is touched.
void require_fitting_image(const FlashRequest& request);
/// `original` is the whole application, over which the image will lie.
void require_firmware(const FlashRequest& request, const Bytes& original);
void require_serial_kept(const FlashRequest& request, const Bytes& eeprom, const std::string& board_serial);
/// Nothing says that the bootloader checks what it starts, and only a running application leads back into it.
void require_nothing_unfinished(const FlashRequest& request, const FlashRecord& record,
                                const std::string& device);

/// How many bytes of `original` that are in use stay in the gaps of `image`.
std::size_t kept_in_gaps(const Image& image, const Bytes& original);
/// Whether there is code behind an erased reset vector, as after an interrupted write.
bool is_half_written(const Bytes& flash);
/// Whether the program fills the flash up to the end of this part of it, or starts beyond that.
bool seems_to_go_on(const Bytes& flash);

inline constexpr std::string_view or_leave_by_force =
    "or start it anyway with --force, which can make the module unusable";

} // namespace canvolt::maxwell
