#include "canvolt/family/maxwell/flash/flash_checks.hpp"

#include "canvolt/family/maxwell/flash/bootloader_model.hpp"
#include "canvolt/firmware/avr.hpp"
#include "canvolt/firmware/image_file.hpp"

namespace canvolt::maxwell {
namespace {

[[noreturn]] void refuse_unless_forced(std::string_view cause) {
    fail(Status::refused, "{}; nothing was written, and --force writes it anyway", cause);
}

/// Returns where the program starts, if the vector table says so.
std::optional<std::size_t> require_vector_table(std::span<const std::uint8_t> flash) {
    // Backups of the first release's simulated module must still restore.
    if (BootloaderModel::is_filler(flash.first(std::min(flash.size(), avr::vector_head_size))))
        return std::nullopt;
    const auto entry = flash.size() < avr::vector_head_size ? std::nullopt : avr::entry_point(flash);
    if (!entry)
        refuse_unless_forced("the flash would not start with an AVR vector table, so it would hold no "
                             "firmware; an EEPROM dump needs --eeprom, and a binary needs the right --base");
    return entry;
}

/// Catches a program that was linked or placed at the wrong address. The old vector table would stay, pass the
/// check above, and jump into the middle of the new program.
void require_no_shifted_program(const Image& image, const Bytes& original) {
    const auto start = image.start();
    if (start == 0 || !avr::is_full_vector_table(image.bytes(start, avr::vector_head_size)))
        return;
    for (auto address = start; address < image.end(); ++address) {
        if (original[address] != erased_byte &&
            image.at(address).value_or(original[address]) != original[address])
            refuse_unless_forced(
                text("the image has its vector table at {:#x}, and would overwrite a part of the "
                     "firmware that starts at 0; check --base or the linker's address",
                     start));
    }
}

} // namespace

std::size_t kept_in_gaps(const Image& image, const Bytes& original) {
    std::size_t kept = 0;
    for (std::size_t address = 0; address < image.end(); ++address)
        kept += !image.at(address) && original[address] != erased_byte ? 1U : 0U;
    return kept;
}

bool is_half_written(const Bytes& flash) {
    return is_erased(std::span{flash}.first(Bootloader::read_size)) && !is_erased(flash);
}

bool seems_to_go_on(const Bytes& flash) {
    // A CRC or a short signature in the last bytes is not a program that was cut off.
    constexpr std::size_t tail_size = 64;
    if (flash.size() < tail_size)
        return false;
    const auto erased = std::ranges::count(std::span{flash}.last(tail_size), erased_byte);
    return erased < std::int64_t{tail_size / 2} || avr::entry_point(flash).value_or(0) >= flash.size();
}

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

void require_firmware(const FlashRequest& request, const Bytes& original) {
    if (request.force)
        return;
    const auto flash = request.image.laid_over(0, original);
    const auto entry = require_vector_table(flash);
    if (entry && (*entry + 2 > flash.size() || is_erased(std::span{flash}.subspan(*entry, 2))))
        refuse_unless_forced(
            text("the reset vector would lead to {:#x}, where the application has no code; the "
                 "image is cut off, or for another chip",
                 *entry));
    require_no_shifted_program(request.image, original);
    if (is_half_written(original) && kept_in_gaps(request.image, original) > 0)
        refuse_unless_forced("the flash is half written, and the image's gaps would keep a part of that write; "
                             "give a whole firmware or a whole backup");
}

void require_serial_kept(const FlashRequest& request, const Bytes& eeprom, const std::string& board_serial) {
    if (!request.force && holds_serial(eeprom, board_serial) &&
        !holds_serial(request.image.laid_over(0, eeprom), board_serial))
        refuse_unless_forced(text(
            "the image would overwrite the serial {} in the EEPROM, so it is another module's", board_serial));
}

void require_nothing_unfinished(const FlashRequest& request, const FlashRecord& record,
                                const std::string& device) {
    if (record.writing && !request.force)
        fail(Status::refused,
             "a write to the {} of {} is unfinished; run that flash again or restore its backup, {}",
             record.writing == Space::eeprom ? "EEPROM" : "flash", device, or_leave_by_force);
}

} // namespace canvolt::maxwell
