#include "canvolt/family/maxwell/programmer.hpp"

#include "canvolt/support/files.hpp"

namespace canvolt::maxwell {
namespace {

constexpr int most_rewrites = 6;

} // namespace

void Programmer::study_flash() {
    const auto& chip = request_.chip;
    const auto seen = bootloader_.detect_word_addresses(chip.application_size, chip.page_size);
    const auto stated = request_.word_addresses;
    if (!seen && !stated)
        fail(Status::refused,
             "reading {} does not tell whether its addresses count bytes or words; say which with --addressing",
             device_.name());
    if (seen && stated && *seen != *stated)
        fail(Status::refused, "reading {} shows that its addresses count {}; leave out --addressing",
             device_.name(), *seen ? "words" : "bytes");
    bootloader_.use_word_addresses(seen ? *seen : *stated);
    details_.add_text("addressing", (seen ? *seen : *stated) ? "words" : "bytes");

    // On a smaller chip, the image's upper part would land in the bootloader.
    for (const std::size_t size : {32U << 10, 64U << 10}) {
        if (size < chip.application_size && bootloader_.wraps_at(size))
            fail(Status::refused, "the flash of {} repeats after {} KiB, so its chip is smaller than stated",
                 device_.name(), size >> 10);
    }
}

std::vector<std::size_t> Programmer::units_where(const std::function<bool(std::size_t)>& wanted) const {
    std::vector<std::size_t> addresses;
    for (std::size_t address = 0; address < memory_size(); address += unit()) {
        if (wanted(address))
            addresses.push_back(address);
    }
    return addresses;
}

Image Programmer::read_units(const std::vector<std::size_t>& addresses) {
    Image content;
    for (std::size_t done = 0; const auto address : addresses) {
        content.put(address, request_.eeprom ? Bytes{bootloader_.read_eeprom_byte(address)}
                                             : bootloader_.read(address, unit()));
        request_.progress("reading", ++done, addresses.size());
    }
    return content;
}

void Programmer::save_to_file() {
    const auto content = read_units(units_where([](std::size_t) { return true; }));
    const auto bytes = content.laid_over(0, Bytes(memory_size()));
    replace_file(request_.output, lower(request_.output).ends_with(".bin")
                                      ? std::string{bytes.begin(), bytes.end()}
                                      : to_intel_hex(content));
    details_.add_text("file", request_.output).add_integer("bytes", std::ssize(bytes));
}

std::optional<std::size_t> Programmer::compare() {
    const auto& image = request_.image;
    const auto content = read_units(units_where([&](std::size_t address) { return touches(image, address); }));
    std::optional<std::size_t> first;
    std::int64_t differing = 0;
    for (std::size_t address = 0; address < image.end(); ++address) {
        if (image.at(address) && image.at(address) != content.at(address) && differing++ == 0)
            first = address;
    }
    details_.add_integer("differing_bytes", differing);
    return first;
}

void Programmer::back_up(const Image& original) {
    const auto wanted = !request_.backup.empty()
                            ? request_.backup
                            : text("maxwell-{}-{}backup.hex",
                                   device_.serial.empty() ? to_string(device_.address()) : device_.serial,
                                   request_.eeprom ? "eeprom-" : "");
    const auto stem = wanted.substr(0, wanted.size() - (wanted.ends_with(".hex") ? 4 : 0));
    const auto content = to_intel_hex(original);
    auto path = wanted;
    for (int number = 2; !create_file(path, content); ++number)
        path = text("{}-{}.hex", stem, number);
    session_.notify(text("saved what will change to {}; flash{} restores it", absolute_path(path),
                         request_.eeprom ? " --eeprom" : ""));
    details_.add_text("backup", path);
}

void Programmer::require_continuity(const FlashJournal& journal, std::size_t page, const Bytes& current) const {
    for (std::size_t address = page; const auto byte : current) {
        // A byte that the image leaves alone can only have been erased since.
        if (const auto before = journal.original.at(address);
            before && !request_.image.at(address) && (byte & *before) != *before)
            fail(Status::refused,
                 "{} is not as an unfinished flash of this image would leave it; finish that flash or restore "
                 "{}, or delete that file if this is another module",
                 device_.name(), journal.path());
        ++address;
    }
}

void Programmer::write_page(std::size_t address, const Bytes& content) {
    for (int attempt = 0; attempt < most_rewrites; ++attempt) {
        bootloader_.write_page(address, content);
        if (bootloader_.read(address, content.size(), &content) == content)
            return;
    }
    fail(Status::refused, "page {:#x} of {} does not read back as written; check --chip", address,
         device_.name());
}

void Programmer::write_flash(FlashJournal& journal, const std::function<void()>& point_of_no_return) {
    const auto& image = request_.image;
    const auto pages = units_where(
        [&](std::size_t address) { return touches(image, address) || touches(journal.original, address); });
    const auto content = read_units(pages);

    std::map<std::size_t, Bytes> changes;
    for (const auto page : pages) {
        const auto current = content.laid_over(page, Bytes(unit()));
        require_continuity(journal, page, current);
        const auto original = journal.original.laid_over(page, current);
        if (auto wanted = image.laid_over(page, original); wanted != current) {
            changes[page] = std::move(wanted);
            journal.original.put(page, original);
        }
    }
    if (!changes.empty()) {
        back_up(journal.original);
        journal.save();
        point_of_no_return();
    }
    for (std::size_t done = 0; const auto& [page, wanted] : changes) {
        write_page(page, wanted);
        request_.progress("writing", ++done, changes.size());
    }
    details_.add_integer("pages_written", std::ssize(changes))
        .add_integer("pages_unchanged", std::ssize(pages) - std::ssize(changes));
}

void Programmer::write_eeprom() {
    const auto& image = request_.image;
    const auto content = read_units(units_where([&](std::size_t address) { return touches(image, address); }));
    const auto changes =
        units_where([&](std::size_t address) { return image.at(address) != content.at(address); });
    if (!changes.empty())
        back_up(content);
    for (std::size_t done = 0; const auto address : changes) {
        for (int attempt = 0; attempt == 0 || bootloader_.read_eeprom_byte(address) != image.at(address);
             ++attempt) {
            if (attempt == most_rewrites)
                fail(Status::refused, "EEPROM byte {:#x} of {} does not read back as written", address,
                     device_.name());
            bootloader_.write_eeprom_byte(address, image.at(address).value_or(0xFF));
        }
        request_.progress("writing", ++done, changes.size());
    }
    details_.add_integer("bytes_written", std::ssize(changes));
}

} // namespace canvolt::maxwell
