#pragma once

#include "canvolt/family/maxwell/flash/flash_journal.hpp"
#include "canvolt/protocol/flash_request.hpp"

namespace canvolt::maxwell {

/// Erases, programs and checks pages. The first page, with the reset vector, is erased first and programmed
/// last, so that half a firmware shows as such on the chip itself: to a bootloader, and to a run without the
/// record.
class FlashWriter {
public:
    /// `flash` is the whole application as it is now.
    FlashWriter(Bootloader& bootloader, FlashJournal& journal, const FlashRequest& request, std::string device,
                Bytes flash)
        : bootloader_{bootloader}, journal_{journal}, request_{request}, device_{std::move(device)},
          flash_{std::move(flash)} {}

    [[nodiscard]] const Bytes& flash() const { return flash_; }
    /// The pages in which the flash differs from `wanted`.
    [[nodiscard]] std::vector<std::size_t> pages_unlike(const Bytes& wanted) const;
    /// The pages that differ, and the first page, which is always rewritten.
    [[nodiscard]] Image pages_to_write(const Bytes& wanted) const;
    void write_page(std::size_t page, const Bytes& wanted);
    void write(const Bytes& wanted);

private:
    [[nodiscard]] std::span<const std::uint8_t> page_of(const Bytes& flash, std::size_t page) const {
        return std::span{flash}.subspan(page, request_.chip.page_size);
    }
    void erase_reset_vector();
    /// Repeats `step` until the first `size` bytes of the page read back as `content`.
    void until_read_back(std::size_t page, std::span<const std::uint8_t> content, std::size_t size,
                         const std::function<void()>& step);
    /// With too small a page size, an erase also takes the pages around it.
    void require_neighbour_intact(std::size_t page);
    void record_damage_around(std::size_t page);

    Bootloader& bootloader_;
    FlashJournal& journal_;
    const FlashRequest& request_;
    std::string device_;
    Bytes flash_;
};

/// The offset of the first word that is not erased.
std::size_t first_used_word(std::span<const std::uint8_t> bytes);

} // namespace canvolt::maxwell
