#include "canvolt/family/maxwell/flash_checks.hpp"

#include "canvolt/family/maxwell/bootloader_model.hpp"
#include "canvolt/firmware/avr.hpp"
#include "canvolt/firmware/image_file.hpp"

namespace canvolt::maxwell {
namespace {

[[noreturn]] void refuse_unless_forced(std::string_view cause) {
    fail(Status::refused, "{}; nothing was written, and --force writes it all the same", cause);
}

/// Returns where the program starts, if the vector table says so.
std::optional<std::size_t> require_vector_table(std::span<const std::uint8_t> flash) {
    // Backups of the first release's simulated module must still restore.
    if (BootloaderModel::is_filler(flash.first(std::min(flash.size(), avr::vector_head_size))))
        return std::nullopt;
    const auto entry = flash.size() < avr::vector_head_size ? std::nullopt : avr::entry_point(flash);
    if (!entry)
        refuse_unless_forced(
            "the flash would not start with an AVR vector table, so it would hold no firmware; "
            "an EEPROM dump needs --eeprom, and a binary the right --base");
    return entry;
}

} // namespace

void require_fitting_image(const FlashRequest& request) {
    if (request.action != FlashRequest::Action::write || request.force)
        return;
    const auto& image = request.image;
    const auto start = image.bytes(image.start(), archive_header_size);
    if (const auto kind = archive_kind(start); !kind.empty())
        refuse_unless_forced(text("the image is a {} archive, which must be unpacked first", kind));
    if (request.eeprom && avr::entry_point(start))
        refuse_unless_forced("the image starts with a vector table, so it is a program, and not for --eeprom");
    if (!request.eeprom && image.count_in(0, avr::vector_head_size) == avr::vector_head_size)
        require_vector_table(start);
}

void require_firmware(const FlashRequest& request, const Bytes& flash) {
    const auto entry = request.force ? std::nullopt : require_vector_table(flash);
    if (entry && (*entry + 2 > flash.size() || is_erased(std::span{flash}.subspan(*entry, 2))))
        refuse_unless_forced(
            text("the reset vector would lead to {:#x}, where the application has no code; the "
                 "image is cut off, or for another chip",
                 *entry));
}

void require_serial_kept(const FlashRequest& request, const Bytes& eeprom, const std::string& board_serial) {
    if (!request.force && holds_serial(eeprom, board_serial) &&
        !holds_serial(request.image.laid_over(0, eeprom), board_serial))
        refuse_unless_forced(text(
            "the image would overwrite the serial {} in the EEPROM, so it is another module's", board_serial));
}

} // namespace canvolt::maxwell
