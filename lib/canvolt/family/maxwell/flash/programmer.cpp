// Getting to know the chip and the module, and the actions that only read.

#include "canvolt/family/maxwell/flash/programmer.hpp"

#include "canvolt/family/maxwell/flash/flash_checks.hpp"
#include "canvolt/family/maxwell/flash/flash_probe.hpp"
#include "canvolt/support/io/files.hpp"

namespace canvolt::maxwell {
namespace {

/// What is read between two barriers: whole replies, and enough of them that the barrier costs 1%.
constexpr std::size_t replies_in_block = 256;

} // namespace

Programmer::Programmer(Session& session, Nodes nodes, const DeviceInfo& device, const FlashRequest& request)
    : session_{session}, device_{device}, request_{request}, bootloader_{session, nodes,
                                                                         device.address().first},
      journal_{request.journal, device.address().first}, identity_{was_running() ? Identity::shown
                                                                                 : Identity::unproven} {}

void Programmer::carry_out() {
    if (!was_running() && bootloader_.has_twin())
        fail(Status::refused, "two modules are in their bootloaders at {}; connect one at a time",
             device_.name());
    if (request_.action != Action::leave && !request_.eeprom)
        study_flash();
    switch (request_.action) {
    case Action::leave:
        return require_startable();
    case Action::verify:
        return compare();
    case Action::read:
        return save_to_file();
    case Action::write:
        return request_.eeprom ? write_eeprom() : write_flash();
    }
}

bool Programmer::ends_in_application() {
    if (was_running() || request_.action == Action::leave)
        return true;
    if (request_.action != Action::write || !request_.eeprom)
        return request_.action == Action::write;
    // A whole EEPROM says nothing of the flash. Only a write that began on a running module has left that
    // alone.
    return resumes_write_ && !journal_.record().serial.empty() && has_reset_vector();
}

bool Programmer::has_reset_vector() {
    return !is_erased(bootloader_.read_twice(0));
}

void Programmer::study_flash() {
    const auto landmark = find_landmark(bootloader_, request_.chip.application_size);
    const auto stated = request_.word_addresses;
    if (landmark && stated && landmark->word_addresses != *stated)
        fail(Status::refused, "reading {} shows that its addresses count {}; leave out --addressing",
             device_.name(), landmark->word_addresses ? "words" : "bytes");
    const auto words = landmark ? landmark->word_addresses : stated ? stated : journal_.record().word_addresses;
    if (!words)
        fail(Status::refused,
             "reading {} does not tell whether its addresses count bytes or words; say which with --addressing",
             device_.name());
    word_addresses_ = *words;
    bootloader_.use_word_addresses(word_addresses_);
    details_.add_text("addressing", word_addresses_ ? "words" : "bytes");
    if (landmark)
        require_stated_size(landmark->address);
}

/// On a smaller chip, the image's upper part would land in the bootloader.
void Programmer::require_stated_size(std::size_t landmark) {
    const auto spared = request_.action == Action::write ? largest_bootloader : 0;
    if (const auto size = find_repetition(bootloader_, landmark, request_.chip.application_size + spared))
        fail(Status::refused, "the flash of {} repeats after {} KiB, so its chip is smaller than stated",
             device_.name(), *size >> 10);
    size_is_checked_ = true;
}

Bytes Programmer::read_whole() {
    const auto block = replies_in_block * (request_.eeprom ? 1 : Bootloader::read_size);
    const auto blocks = (memory_size() + block - 1) / block;
    Bytes content;
    for (std::size_t done = 1; done <= blocks; ++done) {
        std::ranges::copy(
            bootloader_.read(space(), content.size(), std::min(block, memory_size() - content.size())),
            std::back_inserter(content));
        request_.progress("reading", done, blocks);
    }
    return content;
}

Image Programmer::read_where_image_is() {
    constexpr std::size_t eeprom_unit = 16;
    const auto unit = request_.eeprom ? eeprom_unit : request_.chip.page_size;
    std::vector<std::size_t> addresses;
    for (std::size_t address = 0; address < request_.image.end(); address += unit) {
        if (request_.image.count_in(address, unit) > 0)
            addresses.push_back(address);
    }
    Image content;
    for (std::size_t done = 0; const auto address : addresses) {
        content.put(address, bootloader_.read(space(), address, unit));
        request_.progress("reading", ++done, addresses.size());
    }
    return content;
}

Identity Programmer::identity_by(const FlashRecord& record, const Image& seen, const Bytes& eeprom) const {
    return identify(writes_flash() ? with_presumed_target(record, request_.image, request_.chip.page_size)
                                   : record,
                    record.writing == space() ? seen : Image{}, eeprom);
}

/// For a module whose record was set aside while another module was flashed at its ID.
bool Programmer::take_back_record(std::span<const KeptRecord> kept, const Image& seen, const Bytes& eeprom) {
    for (const auto& candidate : kept) {
        if (candidate.record.writing != space() ||
            (request_.by_serial() && candidate.record.serial != device_.serial))
            continue;
        identity_ = identity_by(candidate.record, seen, eeprom);
        if (identity_ != Identity::other) {
            journal_.take_back(candidate, session_);
            is_as_searched_ = candidate.record.serial == device_.serial;
            return true;
        }
    }
    return false;
}

void Programmer::identify_module(const Image& seen) {
    if (was_running())
        return;
    const auto& record = journal_.record();
    const bool has_record = !record.serial.empty() || record.writing;
    // Only a write has read enough of the chip to choose among the records that were set aside.
    const auto kept = request_.action == Action::write ? journal_.kept_records() : std::vector<KeptRecord>{};
    Bytes eeprom;
    // Where in the EEPROM the serial stands is not published. After a write, the application will tell it.
    if (has_record || !kept.empty())
        eeprom = bootloader_.read(Space::eeprom, 0,
                                  std::max(writes_flash() ? 0 : request_.chip.eeprom_size, eeprom_sample_size));
    // The device's serial differs from the record's if the recorded module runs at another ID, or if the user
    // has named another serial.
    identity_ =
        has_record && record.serial == device_.serial ? identity_by(record, seen, eeprom) : Identity::other;
    if (identity_ == Identity::other && !take_back_record(kept, seen, eeprom) && !has_record &&
        !request_.by_serial()) {
        identity_ = Identity::unproven;
        session_.notify(text("this machine has no journal of how {} got into its bootloader. A bootloader "
                             "reports no serial, so the module cannot be identified until it runs",
                             device_.name()));
        return;
    }
    resumes_write_ = record.writing.has_value();
    if (identity_ == Identity::other)
        deal_with_other_module();
    else if (identity_ == Identity::unproven)
        session_.notify(text("{} matches the journal of the unfinished run. But a bootloader reports no "
                             "serial, so its identity{} cannot be confirmed until it runs",
                             device_.name(), record.serial.empty() ? "" : " with " + record.serial));
}

void Programmer::deal_with_other_module() {
    const auto& recorded = request_.by_serial() ? device_.serial : journal_.record().serial;
    const auto finding = text("{} is not as the unfinished run left {}, so it may be another module",
                              device_.name(), recorded.empty() ? "its module" : "serial " + recorded);
    if (request_.by_serial())
        fail(Status::refused, "{}; connect the right one, or name this one by its ID", finding);
    if (request_.action != Action::write)
        return session_.notify(finding);
    if (!request_.force)
        fail(Status::refused,
             "{}; connect the right one and give that run's image, or write this one as an unknown module with "
             "--force (the journal is {})",
             finding, journal_.path());
    session_.notify(finding);
    journal_.set_aside(session_);
    resumes_write_ = false;
}

bool Programmer::warn_if_cut_off(const Bytes& content, const std::string& file) const {
    if (request_.eeprom || !seems_to_go_on(content))
        return false;
    session_.notify(
        text("the firmware of {} seems to go on past {:#x}, where {} ends, so that file may not be a whole "
             "firmware; the top {} KiB of a chip can be its bootloader, and are never written",
             device_.name(), content.size(), file, largest_bootloader >> 10));
    return true;
}

void Programmer::save_to_file() {
    const auto bytes = read_whole();
    const Image content{bytes};
    identify_module(content);
    replace_file(request_.output, lower(request_.output).ends_with(".bin")
                                      ? std::string{bytes.begin(), bytes.end()}
                                      : to_intel_hex(content));
    warn_if_cut_off(bytes, request_.output);
    details_.add_text("file", request_.output).add_integer("bytes", std::ssize(bytes));
}

void Programmer::compare() {
    const auto& image = request_.image;
    const auto content = read_where_image_is();
    identify_module(content);
    std::vector<std::size_t> differing;
    for (std::size_t address = 0; address < image.end(); ++address) {
        if (image.at(address) && image.at(address) != content.at(address))
            differing.push_back(address);
    }
    if (!differing.empty() && differing.front() / 2 == differing.back() / 2 &&
        is_crc_in_padding(differing.front() / 2 * 2, content))
        differing.clear();
    if (!differing.empty())
        first_difference_ = differing.front();
    details_.add_integer("differing_bytes", std::ssize(differing));
}

/// The CRC is stored "to the flash memory", which may mean a word that the image leaves erased.
bool Programmer::is_crc_in_padding(std::size_t word, const Image& content) {
    if (request_.eeprom || !is_erased(request_.image.bytes(word, 2)) ||
        content.bytes(word, 2) != bootloader_.crc())
        return false;
    session_.notify(text("{} keeps its CRC at {:#x}, where the image has FF", device_.name(), word));
    return true;
}

void Programmer::require_startable() {
    require_nothing_unfinished(request_, journal_.record(), device_.name());
    if (!request_.force && !has_reset_vector())
        fail(Status::refused,
             "{} has no reset vector, as after an unfinished write; flash a whole firmware, {}", device_.name(),
             or_leave_by_force);
    identify_module({});
}

} // namespace canvolt::maxwell
