#pragma once

#include "canvolt/family/registry.hpp"
#include "canvolt/protocol/client.hpp"

namespace canvolt {

/// A device's place: the same address on another bus is another device.
using Place = std::pair<std::string_view, Device>;

/// Who is there, from records alone, so that a live scan and a log are read the same way.
class DeviceList final : public RecordSink {
public:
    explicit DeviceList(const Families& families) : families_{families} {}

    void take(const Record& record) override;
    /// Whether a record may tell more than that its device is there.
    [[nodiscard]] static bool tells_identity(const Record& record);
    /// While this stays the same, a device that is known needs only the records that tell its identity.
    [[nodiscard]] std::uint64_t changes() const { return changes_; }
    /// Two senders share the place, whatever their serials.
    void note_twins(const Place& place);
    void forget(std::string_view family);

    /// By bus, family in the registry's order, and address. A shared address gives one entry for each serial.
    [[nodiscard]] std::vector<DeviceInfo> devices() const;
    [[nodiscard]] std::vector<DeviceInfo> devices_of(std::string_view family) const;
    /// Goes up with each thing learnt about the family.
    [[nodiscard]] std::uint64_t facts(std::string_view family) const;
    /// Goes up with each statement of identity from the family, new or not.
    [[nodiscard]] std::uint64_t answers(std::string_view family) const;

private:
    struct Entry {
        std::vector<std::string> serials;
        std::string label;
        std::string firmware;
        Time last_serial = no_time;
        bool in_bootloader = false;
        bool lost = false;
        bool has_twins = false;
        /// Two devices may have one serial, so answers are counted against questions.
        std::uint64_t answered_question = 0;
        int double_answers = 0;
    };

    struct Progress {
        std::uint64_t facts = 0;
        std::uint64_t answers = 0;
        std::uint64_t questions = 0;
        Time last_question = no_time;
    };

    void note_serial(const Record& record, Entry& entry, Progress& progress);
    void follow_move(const Record& record, const std::string& serial);
    void list(const Place& place, const Entry& entry, std::vector<DeviceInfo>& found) const;

    const Families& families_;
    std::map<Place, Entry> entries_;
    std::map<std::string_view, Progress> progress_;
    std::uint64_t changes_ = 0;
};

[[noreturn]] void fail_as_too_many_devices();

} // namespace canvolt
