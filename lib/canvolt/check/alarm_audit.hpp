#pragma once

#include "canvolt/check/values/value_history.hpp"
#include "canvolt/layout/glossary.hpp"

namespace canvolt {

/// Makes a finding of each alarm that a device has had, with the reading and the vendor's threshold. A flag
/// that only summarises or latches another alarm gives no finding of its own.
class AlarmAudit {
public:
    AlarmAudit(const Pack& pack, const Criteria& criteria, const ValueHistory& history, Findings& findings)
        : pack_{pack}, criteria_{criteria}, history_{history}, findings_{findings} {}

    void on_update(const Pack::Update& update) {
        if (slots_.includes(update))
            take(update);
    }
    /// For an alarm that shows in a value and not in a flag, such as a new error code.
    void raise(const Pack::Update& update, std::string_view name, std::string reason);

    /// Whether there are alarms that `report` has not dealt with.
    [[nodiscard]] bool has_waiting() const { return !waiting_.empty(); }
    /// Reports those that need not wait any longer for their cause or their reading. With `never`, all.
    void report(Time now);
    /// Whether the device has had this alarm, or the user expects it.
    [[nodiscard]] bool has_or_ignores(const Place& place, std::string_view name) const;

private:
    struct Alarm {
        std::string name;
        std::string reason;
        /// When it was first active, as the log states it.
        Time logged;
        /// On the pack's clock.
        Time first;
        Time last;
    };
    struct SlotAlarms {
        std::optional<std::size_t> field;
        /// The list as it last came, and the index of each of its alarms.
        std::string names;
        std::vector<std::size_t> active;
    };
    struct DeviceAlarms {
        Place place;
        std::vector<SlotAlarms> slots;
        std::vector<Alarm> alarms;
    };

    std::size_t note(const Pack::Update& update, std::string_view name, std::string reason);
    [[nodiscard]] bool is_explained(const DeviceAlarms& device, const Alarm& alarm,
                                    std::span<const std::string_view> causes) const;
    [[nodiscard]] bool awaits_cause(const DeviceAlarms& device, const Alarm& alarm, Time now) const;
    /// Returns false if it has to wait.
    bool try_to_report(const DeviceAlarms& device, const Alarm& alarm, Time now);
    void take(const Pack::Update& update);

    const Pack& pack_;
    const Criteria& criteria_;
    const ValueHistory& history_;
    Findings& findings_;
    std::vector<DeviceAlarms> devices_;
    /// Pairs of a device and one of its alarms.
    std::vector<std::pair<std::size_t, std::size_t>> waiting_;
    /// Flags that an ignored alarm has explained so far. They are looked at again at the end.
    std::vector<std::pair<std::size_t, std::size_t>> excused_;
    SlotChoice slots_;
};

} // namespace canvolt
