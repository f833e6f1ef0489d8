#pragma once

#include "canvolt/check/findings.hpp"

#include <set>

namespace canvolt {

/// Holds each device to the messages that its family says a verdict needs: none may be absent, stop or pause.
class TimeoutMonitor {
public:
    TimeoutMonitor(const Pack& pack, const Criteria& criteria, Findings& findings)
        : pack_{pack}, criteria_{criteria}, findings_{findings} {}

    void on_update(const Pack::Update& update);
    void on_request(const Record& request, Time time);
    /// On a live bus, no device is asked more often than this.
    void set_polling_round(Duration round) {
        least_allowance_ = std::max(round * 5 / 2, Freshness::shortest_observed_allowance);
    }

    void judge(const Place& place);
    /// The longest pause of a part, if its values went stale in it.
    [[nodiscard]] std::optional<Freshness::Pause> lapse_of(const Place& place,
                                                           const DeviceState::Slot& part) const;
    /// Whether the source is long enough for a message of this documented period to have come.
    [[nodiscard]] bool had_time_for(const Place& place, Duration period) const;
    /// What was rightly absent of the devices judged so far, in words.
    [[nodiscard]] std::string not_seen() const;

private:
    /// The host's questions for one message, and how the device has sent it.
    struct Asking {
        Time last_asked = no_time;
        Time first_unanswered = no_time;
        unsigned unanswered = 0;
        /// Since the host's last command, which may have turned it off.
        Time first_unasked = no_time;
        Time last_unasked = no_time;
        /// How often the part of it that came most often has come.
        std::uint64_t rounds = 0;
        /// When it came, on a clock that the rounds of the device's other messages drive.
        Freshness among_others{};
    };
    struct Register {
        /// By need.
        std::vector<Asking> asking;
        /// By part: the round in which it last came.
        std::vector<std::uint64_t> rounds;
        /// Of all needs together.
        std::uint64_t all_rounds = 0;
        bool was_addressed = false;
    };
    struct Gap {
        std::string_view message;
        Freshness::Pause pause;
        Duration allowance;
    };

    void note_question(const Place& place, const RequiredMessage& need, Asking& asking, Time time);
    void note_missed_rounds(const Place& place, const DeviceState::Slot& part, std::uint64_t missed, Time time);
    [[nodiscard]] Duration allowance_of(const DeviceState& state, const DeviceState::Slot& part) const;
    void note_late_start(const Place& place, const DeviceState& state);
    [[nodiscard]] Time start_of(const Place& place) const;
    void judge_absence(const Place& place, const DeviceState& state, const RequiredMessage& need,
                       const Asking& asking);
    [[nodiscard]] std::optional<Gap> lapse_of_need(const Place& place, const DeviceState& state,
                                                   std::size_t need, const Asking& asking) const;
    [[nodiscard]] std::optional<Gap> lapse_of_pages(const Place& place, const DeviceState& state,
                                                    const DeviceState::Slot& part) const;
    [[nodiscard]] bool times_tell_pace(const Place& place, const DeviceState& state) const;
    void judge_by_companions(const Place& place, const RequiredMessage& need, const Register& own,
                             const Asking& asking);
    void report_lapses(const Place& place, const DeviceState& state, std::vector<Gap> lapses);
    void report_silence(const Place& place, std::string_view kind, std::string reason, const Gap& lapse);

    const Pack& pack_;
    const Criteria& criteria_;
    Findings& findings_;
    std::vector<Register> registers_;
    /// By family, the last question to all of it.
    std::map<std::string_view, Time> last_broadcast_;
    Duration least_allowance_{};
    std::map<std::string_view, std::set<std::string_view>> not_seen_;
    /// The devices that were first heard well after the source began, and how long after.
    std::vector<std::pair<Device, Duration>> latecomers_;
};

} // namespace canvolt
