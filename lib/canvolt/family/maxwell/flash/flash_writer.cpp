#include "canvolt/family/maxwell/flash/flash_writer.hpp"

#include "canvolt/firmware/image_file.hpp"

#include <bit>

namespace canvolt::maxwell {
namespace {

/// A lost frame or a stale page buffer spoils one attempt; this many spoilt ones are no accident.
constexpr int most_page_rewrites = 6;

} // namespace

std::size_t first_used_word(std::span<const std::uint8_t> bytes) {
    const auto used = std::ranges::find_if(bytes, [](std::uint8_t byte) { return byte != erased_byte; });
    return static_cast<std::size_t>(used - bytes.begin()) / 2 * 2;
}

std::vector<std::size_t> FlashWriter::pages_unlike(const Bytes& wanted) const {
    std::vector<std::size_t> pages;
    for (std::size_t page = 0; page < flash_.size(); page += request_.chip.page_size) {
        if (!std::ranges::equal(page_of(flash_, page), page_of(wanted, page)))
            pages.push_back(page);
    }
    return pages;
}

Image FlashWriter::pages_to_write(const Bytes& wanted) const {
    Image image{page_of(wanted, 0)};
    for (const auto page : pages_unlike(wanted))
        image.put(page, page_of(wanted, page));
    return image;
}

void FlashWriter::write(const Bytes& wanted) {
    auto pages = pages_unlike(wanted);
    if (pages.empty())
        return;
    std::erase(pages, 0);
    if (!pages.empty())
        erase_reset_vector();
    pages.push_back(0);
    for (std::size_t done = 0; const auto page : pages) {
        write_page(page, wanted);
        request_.progress("writing", ++done, pages.size());
    }
}

void FlashWriter::erase_reset_vector() {
    const Bytes erased(request_.chip.page_size, erased_byte);
    until_read_back(0, erased, Bootloader::read_size, [this] { bootloader_.erase(0); });
    // With this in the journal, a second run knows that a module with an intact reset vector is not this one.
    auto record = journal_.record();
    record.found.put(0, std::span{erased}.first(Bootloader::read_size));
    journal_.save(std::move(record));
}

void FlashWriter::write_page(std::size_t page, const Bytes& wanted) {
    const auto content = page_of(wanted, page);
    until_read_back(page, content, content.size(), [&] {
        bootloader_.erase(page);
        if (!is_erased(content))
            bootloader_.program(page, content);
    });
}

void FlashWriter::until_read_back(std::size_t page, std::span<const std::uint8_t> content, std::size_t size,
                                  const std::function<void()>& step) {
    const Bytes expected{content.begin(), content.begin() + static_cast<std::ptrdiff_t>(size)};
    for (int attempt = 0; attempt < most_page_rewrites; ++attempt) {
        step();
        if (bootloader_.read(Space::flash, page, size, &expected) == expected) {
            std::ranges::copy(content, &flash_[page]);
            return require_neighbour_intact(page);
        }
    }
    record_damage_around(page);
    fail(Status::refused, "page {:#x} of {} does not read back as written; check --chip or --page-size", page,
         device_);
}

void FlashWriter::require_neighbour_intact(std::size_t page) {
    // Real pages are aligned. So if the erase has reached any other page, it has reached the first one in this
    // order.
    const auto page_size = request_.chip.page_size;
    for (auto distance = page_size; distance < std::bit_ceil(flash_.size()); distance += page_size) {
        const auto neighbour = page ^ distance;
        if (neighbour >= flash_.size() || is_erased(page_of(flash_, neighbour)))
            continue;
        const auto address = neighbour + first_used_word(page_of(flash_, neighbour));
        const Bytes witness{flash_[address], flash_[address + 1]};
        if (bootloader_.read(Space::flash, address, witness.size(), &witness) == witness)
            return;
        record_damage_around(page);
        fail(Status::refused,
             "erasing {:#x} of {} also erased {:#x}, so its pages are larger than {} bytes; "
             "check --chip or --page-size",
             page, device_, address, page_size);
    }
}

/// Saves what the chip holds after an erase that went too far, so that the next run still recognises the
/// module.
void FlashWriter::record_damage_around(std::size_t page) {
    const auto start = page / largest_page * largest_page;
    auto record = journal_.record();
    record.found.put(start,
                     bootloader_.read(Space::flash, start, std::min(largest_page, flash_.size() - start)));
    journal_.save(std::move(record));
}

} // namespace canvolt::maxwell
