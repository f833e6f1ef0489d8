#pragma once

#include "canvolt/family/maxwell/flash/flash_identity.hpp"
#include "canvolt/family/maxwell/flash/flash_writer.hpp"
#include "canvolt/protocol/client.hpp"
#include "canvolt/protocol/flash_request.hpp"

namespace canvolt::maxwell {

using Action = FlashRequest::Action;

/// The work on a module's memories, between entering its bootloader and leaving it.
class Programmer {
public:
    /// `device` is as the search found it: for one in its bootloader, with the serial of the record.
    Programmer(Session& session, Nodes nodes, const DeviceInfo& device, const FlashRequest& request);

    /// The request's action. A write has its backup on the disk and its record in the journal before the first
    /// change, and is whole on return.
    void carry_out();
    /// A module that was found in its bootloader stays there, unless this run has finished its write, or is
    /// --leave.
    bool ends_in_application();

    [[nodiscard]] Bootloader& bootloader() { return bootloader_; }
    [[nodiscard]] FlashJournal& journal() { return journal_; }
    [[nodiscard]] Identity identity() const { return identity_; }
    /// False if the chip's content fits another journal record than the one from which the scan took its
    /// serial.
    [[nodiscard]] bool is_as_searched() const { return is_as_searched_; }
    /// Whether an earlier run left a write unfinished.
    [[nodiscard]] bool resumes_write() const { return resumes_write_; }
    [[nodiscard]] const Record& details() const { return details_; }
    /// The first address at which `verify` found the memory unlike the image.
    [[nodiscard]] std::optional<std::size_t> first_difference() const { return first_difference_; }

private:
    [[nodiscard]] Space space() const { return request_.eeprom ? Space::eeprom : Space::flash; }
    [[nodiscard]] std::size_t memory_size() const {
        return request_.eeprom ? request_.chip.eeprom_size : request_.chip.application_size;
    }
    [[nodiscard]] bool writes_flash() const { return request_.action == Action::write && !request_.eeprom; }
    [[nodiscard]] bool was_running() const { return device_.state != DeviceInfo::State::bootloader; }

    // programmer.cpp: all that only reads.
    void study_flash();
    void require_stated_size(std::size_t landmark);
    Bytes read_whole();
    Image read_where_image_is();
    [[nodiscard]] Identity identity_by(const FlashRecord& record, const Image& seen, const Bytes& eeprom) const;
    bool take_back_record(std::span<const KeptRecord> kept, const Image& seen, const Bytes& eeprom);
    void identify_module(const Image& seen);
    void deal_with_other_module();
    /// Warns, and returns true, if the firmware seems to go on past what was read of it.
    bool warn_if_cut_off(const Bytes& content, const std::string& file) const;
    void save_to_file();
    void compare();
    bool is_crc_in_padding(std::size_t word, const Image& content);
    bool has_reset_vector();
    void require_startable();

    // programmer_writing.cpp
    void require_no_other_write() const;
    void back_up(const Bytes& original);
    void write_flash();
    void warn_of_patch(const Bytes& original) const;
    /// The page with which to try the size of a chip that was blank, if any page is high enough for it to
    /// matter.
    [[nodiscard]] std::optional<std::size_t> trial_page(std::span<const std::size_t> pages,
                                                        const Bytes& wanted) const;
    void try_size(FlashWriter& writer, std::size_t page, const Bytes& wanted, FlashRecord record);
    FlashRecord record_of_write(const Bytes& original, const Bytes& found, Image wanted);
    void write_eeprom();
    void write_eeprom_byte(std::size_t address, std::uint8_t value);

    Session& session_;
    const DeviceInfo& device_;
    const FlashRequest& request_;
    Bootloader bootloader_;
    FlashJournal journal_;
    Identity identity_;
    bool resumes_write_ = false;
    bool is_as_searched_ = true;
    bool word_addresses_ = false;
    /// False on a blank chip, where the addresses cannot be seen to wrap around.
    bool size_is_checked_ = false;
    std::optional<std::size_t> first_difference_;
    Record details_;
};

} // namespace canvolt::maxwell
