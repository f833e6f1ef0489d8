#pragma once

#include "canvolt/check/findings.hpp"

namespace canvolt {

/// Holds each device to its required messages: none may be absent, stop or pause. The timeouts themselves are
/// in pack/freshness.hpp.
class TimeoutMonitor {
public:
    TimeoutMonitor(const Pack& pack, const Criteria& criteria, Findings& findings)
        : pack_{pack}, criteria_{criteria}, findings_{findings} {}

    void on_update(const Pack::Update& update) {
        if (slots_.includes(update))
            take(update);
    }
    /// On a live bus: the longest time that canvolt has taken to ask every device once.
    void set_polling_round(Duration round) {
        least_timeout_ = std::max(round * 5 / 2, shortest_learnt_timeout);
    }

    /// Reports the gaps that are certain by `now`, while the source goes on.
    void judge_so_far(const Place& place, Time now);
    /// Reports everything, after the source has ended.
    void judge(const Place& place);
    /// Whether the slot's values were ever stale, whether or not that was the device's fault.
    [[nodiscard]] bool was_stale(const Place& place, const DeviceState::Slot& slot) const;
    /// Whether the source is long enough for a message of this documented period to have come.
    [[nodiscard]] bool had_time_for(const Place& place, Duration period) const;
    /// The messages and the times that were rightly absent of the devices judged so far, in words.
    [[nodiscard]] std::vector<std::string> not_seen() const;

private:
    /// How one required message keeps up with the device's others.
    struct Rounds {
        /// How often its most frequent frame has come.
        std::uint64_t count = 0;
        /// When it came, on a clock that ticks once for each round of the device's other messages.
        Arrivals among_others{};
        /// The slot of its last frame, unless that was a repeat.
        std::optional<std::size_t> last_slot{};
    };
    struct DeviceRounds {
        /// By required message.
        std::vector<Rounds> messages;
        /// By slot: the round of its message in which it last came.
        std::vector<std::uint64_t> slots;
        std::uint64_t total = 0;
        /// The log has real times, so `total` and `among_others` are no longer kept.
        bool trusts_times = false;
    };
    struct MessageGap {
        std::string_view message;
        Gap gap;
    };

    [[nodiscard]] Duration timeout_of(const DeviceState& state, const DeviceState::Slot& slot,
                                      Duration own) const;
    [[nodiscard]] Gap worst_gap(const DeviceState& state, const DeviceState::Slot& slot, Time now) const;
    [[nodiscard]] Gap wait_for_first(const Place& place, const DeviceState& state,
                                     const DeviceState::Slot& slot) const;
    [[nodiscard]] std::vector<MessageGap> gaps_of(const Place& place, Time now, bool is_final) const;
    [[nodiscard]] Time start_of(const Place& place) const;
    [[nodiscard]] bool has_real_times(const DeviceState& state) const;
    void note_unproved_times(const Place& place, const DeviceState& state);
    void judge_absence(const Place& place, const DeviceState& state, const DeviceState::Required& message,
                       std::uint64_t rounds);
    void judge_by_rounds(const Place& place, const DeviceState& state, const DeviceRounds& rounds);
    void report_missed_frame(const DeviceState::Slot& slot, std::uint64_t missed);
    void report_gaps(const Place& place, std::vector<MessageGap> gaps, Time now, bool is_final);
    void report_gap(const Place& place, std::string_view kind, std::string reason, const Gap& gap,
                    bool goes_on);
    void take(const Pack::Update& update);

    const Pack& pack_;
    const Criteria& criteria_;
    Findings& findings_;
    std::vector<DeviceRounds> rounds_;
    /// 0 unless canvolt itself is polling.
    Duration least_timeout_{};
    /// By family: the optional messages that never came.
    std::map<std::string_view, std::set<std::string_view>> never_due_;
    /// The devices that were first heard well after the source began, and how long after.
    std::vector<std::pair<Device, Duration>> latecomers_;
    SlotChoice slots_;
};

} // namespace canvolt
