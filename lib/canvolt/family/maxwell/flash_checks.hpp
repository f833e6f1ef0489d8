#pragma once

// Whether what is about to be written belongs in its memory. Each check is skipped with `force`.

#include "canvolt/protocol/flash_request.hpp"

namespace canvolt::maxwell {

/// All that the image alone shows, before the module is touched.
void require_fitting_image(const FlashRequest& request);
/// `flash` is the whole application as it will be after the write.
void require_firmware(const FlashRequest& request, const Bytes& flash);
void require_serial_kept(const FlashRequest& request, const Bytes& eeprom, const std::string& board_serial);

} // namespace canvolt::maxwell
