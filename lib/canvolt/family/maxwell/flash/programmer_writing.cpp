// Writing a memory: read it whole, decide, save what a way back needs, and only then change it.

#include "canvolt/family/maxwell/flash/flash_checks.hpp"
#include "canvolt/family/maxwell/flash/flash_probe.hpp"
#include "canvolt/family/maxwell/flash/programmer.hpp"
#include "canvolt/firmware/image_file.hpp"
#include "canvolt/support/io/files.hpp"

namespace canvolt::maxwell {
namespace {

/// A lost frame spoils one attempt; this many spoilt ones are a worn or protected byte.
constexpr int most_byte_rewrites = 6;

/// The bytes of `changed` that are not those of `usual`.
Image differences(const Bytes& changed, const Bytes& usual) {
    Image image;
    for (std::size_t address = 0; address < changed.size(); ++address) {
        if (changed[address] != usual[address])
            image.put(address, {&changed[address], 1});
    }
    return image;
}

std::int64_t pages_touched(const Image& image, std::size_t page_size, std::span<const std::size_t> but) {
    std::int64_t count = 0;
    for (std::size_t page = 0; page < image.end(); page += page_size)
        count += image.count_in(page, page_size) > 0 && !std::ranges::binary_search(but, page) ? 1 : 0;
    return count;
}

} // namespace

/// This write ends by starting the application, so it must leave nothing half done.
void Programmer::require_no_other_write() const {
    const auto& record = journal_.record();
    if (record.writing && record.writing != space())
        fail(Status::refused, "a write to the {} of {} is unfinished; finish that first",
             request_.eeprom ? "flash" : "EEPROM", device_.name());
    if (const auto end = std::max(record.wanted.empty() ? record.original.end() : 0, record.wanted.end());
        end > memory_size())
        fail(Status::refused, "the unfinished write to {} reaches up to {:#x}; state a chip that large",
             device_.name(), end);
}

void Programmer::back_up(const Bytes& original) {
    if (request_.backup == FlashRequest::no_backup) {
        details_.add_null("backup");
        return;
    }
    const auto owner = identity_ == Identity::shown ? journal_.record().serial : to_string(device_.address());
    const auto path = create_numbered_hex_file(
        request_.backup_path(text("maxwell-{}-{}backup.hex", owner, request_.eeprom ? "eeprom-" : "")),
        to_intel_hex(Image{original}, request_.image));
    if (!request_.eeprom && is_half_written(original))
        session_.notify(
            text("saved the flash to {}; it was half written, so that file cannot restore the module",
                 absolute_path(path)));
    else if (warn_if_cut_off(original, path))
        session_.notify(
            text("saved all that this run can change to {}; flash restores it", absolute_path(path)));
    else
        session_.notify(text("saved the whole {} to {}; flash{} restores it",
                             request_.eeprom ? "EEPROM" : "application", absolute_path(path),
                             request_.eeprom ? " --eeprom" : ""));
    details_.add_text("backup", path);
}

void Programmer::write_flash() {
    const auto found = read_whole();
    identify_module(Image{found});
    require_no_other_write();

    const auto original = journal_.record().original.laid_over(0, found);
    const auto wanted = request_.image.laid_over(0, original);
    require_firmware(request_, original);
    FlashWriter writer{bootloader_, journal_, request_, device_.name(), found};
    const auto pages = writer.pages_unlike(wanted);
    const auto trial = trial_page(pages, wanted);

    if (!pages.empty()) {
        warn_of_patch(original);
        back_up(original);
        if (trial)
            try_size(writer, *trial, wanted, record_of_write(original, found, {}));
        journal_.save(record_of_write(original, writer.flash(), writer.pages_to_write(wanted)));
        writer.write(wanted);
    }
    // An earlier run may have stopped just short of the CRC.
    if (!pages.empty() || !was_running())
        bootloader_.store_crc();
    details_.add_integer("pages_written", std::ssize(pages))
        .add_integer("pages_unchanged", pages_touched(request_.image, request_.chip.page_size, pages));
}

/// An image with gaps keeps what the chip holds there. Only the user knows whether the two belong together.
void Programmer::warn_of_patch(const Bytes& original) const {
    if (const auto kept = kept_in_gaps(request_.image, original); kept > 0)
        session_.notify(text("the image has gaps, so {} of the present firmware of {} are kept; the result "
                             "works only if the image was made for that firmware",
                             counted(kept, "byte"), device_.name()));
}

std::optional<std::size_t> Programmer::trial_page(std::span<const std::size_t> pages,
                                                  const Bytes& wanted) const {
    constexpr auto surely_application = smallest_flash - largest_bootloader;
    if (size_is_checked_ || pages.empty() || pages.back() < surely_application)
        return std::nullopt;
    for (std::size_t page = 0; page < surely_application; page += request_.chip.page_size) {
        if (!is_erased(std::span{wanted}.subspan(page, request_.chip.page_size)))
            return page;
    }
    fail(Status::refused,
         "neither {} nor the image has anything in the first {} KiB, so the size of its chip cannot be "
         "checked; flash a whole firmware",
         device_.name(), surely_application >> 10);
}

/// The record names this page alone, so that a second run may state a smaller chip.
void Programmer::try_size(FlashWriter& writer, std::size_t page, const Bytes& wanted, FlashRecord record) {
    const auto content = std::span{wanted}.subspan(page, request_.chip.page_size);
    record.wanted.put(page, content);
    journal_.save(std::move(record));
    writer.write_page(page, wanted);
    require_stated_size(page + first_used_word(content));
}

FlashRecord Programmer::record_of_write(const Bytes& original, const Bytes& found, Image wanted) {
    auto record = journal_.record();
    record.writing = space();
    record.original.put(0, original);
    record.found = differences(found, original);
    record.wanted = std::move(wanted);
    record.page_size = request_.eeprom ? 1 : request_.chip.page_size;
    if (!request_.eeprom) {
        record.word_addresses = word_addresses_;
        record.eeprom_start = bootloader_.read(Space::eeprom, 0, eeprom_sample_size);
    }
    return record;
}

void Programmer::write_eeprom() {
    const auto found = read_whole();
    identify_module(Image{found});
    require_no_other_write();
    require_serial_kept(request_, found, journal_.record().serial);

    const auto original = journal_.record().original.laid_over(0, found);
    const auto changes = differences(request_.image.laid_over(0, original), found);
    const auto count = changes.count_in(0, changes.end());
    if (count > 0) {
        back_up(original);
        journal_.save(record_of_write(original, found, changes));
    }
    for (std::size_t address = 0, done = 0; address < changes.end(); ++address) {
        if (const auto value = changes.at(address)) {
            write_eeprom_byte(address, *value);
            request_.progress("writing", ++done, count);
        }
    }
    details_.add_integer("bytes_written", static_cast<std::int64_t>(count));
}

void Programmer::write_eeprom_byte(std::size_t address, std::uint8_t value) {
    for (int attempt = 0; attempt < most_byte_rewrites; ++attempt) {
        bootloader_.write_eeprom_byte(address, value);
        if (bootloader_.read(Space::eeprom, address, 1) == Bytes{value})
            return;
    }
    fail(Status::refused, "EEPROM byte {:#x} of {} does not read back as written", address, device_.name());
}

} // namespace canvolt::maxwell
