#pragma once

#include "canvolt/family/maxwell/bootloader.hpp"
#include "canvolt/family/maxwell/flash_journal.hpp"
#include "canvolt/protocol/flash_request.hpp"

namespace canvolt::maxwell {

/// The work on a module's memories, between entering its bootloader and leaving it. Results go into `details`.
class Programmer {
public:
    Programmer(Session& session, Bootloader& bootloader, const FlashRequest& request, const Found& device,
               Record& details)
        : session_{session}, bootloader_{bootloader}, request_{request}, device_{device}, details_{details} {}

    /// Settles what an address counts, and that the chip is not smaller than stated. It only reads.
    void study_flash();

    void save_to_file();
    /// Returns the first address that differs from the image.
    std::optional<std::size_t> compare();
    /// `point_of_no_return` is called once the backup is on the disk, before the first erase.
    void write_flash(FlashJournal& journal, const std::function<void()>& point_of_no_return);
    void write_eeprom();

private:
    /// A page of flash, or a byte of EEPROM.
    [[nodiscard]] std::size_t unit() const { return request_.eeprom ? 1 : request_.chip.page_size; }
    [[nodiscard]] std::size_t memory_size() const {
        return request_.eeprom ? request_.chip.eeprom_size : request_.chip.application_size;
    }
    [[nodiscard]] std::vector<std::size_t> units_where(const std::function<bool(std::size_t)>& wanted) const;
    [[nodiscard]] bool touches(const Image& image, std::size_t address) const {
        return image.count_in(address, unit()) > 0;
    }
    Image read_units(const std::vector<std::size_t>& addresses);
    void require_continuity(const FlashJournal& journal, std::size_t page, const Bytes& current) const;
    void back_up(const Image& original);
    void write_page(std::size_t address, const Bytes& content);

    Session& session_;
    Bootloader& bootloader_;
    const FlashRequest& request_;
    const Found& device_;
    Record& details_;
};

} // namespace canvolt::maxwell
