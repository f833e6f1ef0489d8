#pragma once

#include "canvolt/check/alarm_audit.hpp"
#include "canvolt/check/timeout_monitor.hpp"
#include "canvolt/check/twin_signs.hpp"

namespace canvolt {

/// Applies each family's `SelfCheck`s, and reports the values that no sensor can give.
class SelfCheckWatch {
public:
    SelfCheckWatch(const Pack& pack, AlarmAudit& alarms, Findings& findings)
        : pack_{pack}, alarms_{alarms}, findings_{findings} {}

    void on_update(const Pack::Update& update) {
        if (slots_.includes(update))
            take(update);
    }
    /// `everyone` is the whole device list.
    void judge(const Place& place, std::span<const DeviceInfo> everyone, const TimeoutMonitor& timeouts);

private:
    /// One field of one slot that a check is on.
    struct CheckedField {
        const SelfCheck* check;
        /// Absent while the slot lacks the key.
        std::optional<std::size_t> field{};
        std::optional<std::int64_t> last{};
        Time last_time = no_time;
        /// The record's first number, which tells a repeated frame from another sender's.
        std::int64_t last_reading = 0;
        /// In the field's counts; 0 until it is needed.
        double full_scale = 0;
        LiveCountWatch live_count{};
        SeriesWatch series{};
    };
    struct StatedCount {
        const SelfCheck* check;
        std::int64_t count;
        Time time;
    };
    struct DeviceChecks {
        /// By slot.
        std::vector<std::vector<CheckedField>> fields;
        /// The lowest and the highest number of modules that it has stated.
        std::optional<std::array<StatedCount, 2>> modules;
    };

    static void find_fields(const Pack::Update& update, std::vector<CheckedField>& checked);
    void report_suspects(const Record& record);
    void apply(const Pack::Update& update, CheckedField& checked, const Field& field);
    void watch_live_count(const Pack::Update& update, CheckedField& checked, const Field& field);
    void watch_series(const Pack::Update& update, CheckedField& checked, const Field& field);
    void take(const Pack::Update& update);

    const Pack& pack_;
    AlarmAudit& alarms_;
    Findings& findings_;
    std::vector<DeviceChecks> devices_;
    SlotChoice slots_;
};

} // namespace canvolt
