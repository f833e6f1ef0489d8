#pragma once

#include "canvolt/check/alarm_audit.hpp"
#include "canvolt/check/timeout_monitor.hpp"

namespace canvolt {

/// Judges the user's limits and the vendors' error limits by the worst value of each key. A user's limit holds
/// only if its key was fresh and readable throughout.
class LimitWatch {
public:
    LimitWatch(const Pack& pack, const Criteria& criteria, const ValueHistory& history,
               const AlarmAudit& alarms, const TimeoutMonitor& timeouts);

    void on_update(const Pack::Update& update) {
        if (has_string_limit_ && update.family.traits().in_strings)
            note_string_member(update.record);
    }
    /// Whether a value of the device has been past a limit so far.
    [[nodiscard]] bool is_broken(const Place& place) const;
    void conclude(std::span<const DeviceInfo> devices, std::vector<Finding>& findings);
    /// After `conclude`: one for each key of the device's limits that had a value.
    [[nodiscard]] std::vector<LimitRange> ranges_of(const Place& place) const;

private:
    /// What a limit is judged by.
    struct Proof {
        std::optional<TimedValue> worst;
        /// Why the values that came do not prove the limit, and since when; empty if they do.
        std::string shortfall{};
        Time shortfall_at = no_time;
    };
    /// Modules in series, with their latest voltages.
    struct String {
        std::map<Address, Decimal> volts;
        /// Those that have reported since the voltages were last added up.
        std::set<Address> in_round;
        Time time = no_time;
        /// Over the rounds since the last module joined.
        ValueRange voltage;
        std::size_t modules = 0;
    };

    void note_string_member(const Record& record);
    static void close_round(String& string);
    [[nodiscard]] ValueRange range_of(const Place& place, std::string_view key) const;
    [[nodiscard]] bool was_fresh(const Place& place, const KeyHistory& history) const;
    [[nodiscard]] Proof proof_of(const Place& place, const Limit& limit) const;
    void judge(const Limit& limit, std::span<const DeviceInfo> devices, std::vector<Finding>& findings) const;
    void judge_vendor_limits(const Place& place, std::vector<Finding>& findings) const;
    static void report(const Limit& limit, const Proof& proof, Finding finding, std::vector<Finding>& findings);

    const Pack& pack_;
    const Criteria& criteria_;
    const ValueHistory& history_;
    const AlarmAudit& alarms_;
    const TimeoutMonitor& timeouts_;
    bool has_string_limit_;
    std::map<Place, String> strings_;
};

} // namespace canvolt
