#pragma once

#include "canvolt/pack/pack.hpp"
#include "canvolt/traffic/event_queue.hpp"

#include <deque>

namespace canvolt {

/// Listens to a pack, and puts what changes into a queue as `event` records.
class EventFinder final : private Pack::Listener {
public:
    /// Only the `chosen` devices have events; all, if there are none.
    EventFinder(Pack& pack, std::span<const Selector> chosen, EventQueue& queue);
    EventFinder(const EventFinder&) = delete;
    ~EventFinder() override;

    /// Every frame, just before the pack gets it.
    void note_frame(const Frame& frame) {
        if (frame.type == FrameType::error || !pending_loss_.empty())
            return note_error_or_loss(frame);
        ++frames_;
        last_time_ = frame.time;
    }
    /// A frame that canvolt itself has sent in order to poll. It is no event.
    void note_own_frame(const Frame& frame);
    /// Frames are missing at this point of the input.
    void note_loss(std::string_view reason);
    /// Reports the devices that have been silent for too long at this time, which is on the pack's clock.
    void look_for_silence(Time now);

    /// "sech:2.10 over_voltage" for each alarm that is active.
    [[nodiscard]] std::vector<std::string> alarms_on() const;

private:
    struct Moment {
        Time time = no_time;
        Time steady = no_time;
    };
    struct StateAlarm {
        std::size_t field;
        bool healthy_value;
        std::string_view name;
        bool is_on = false;
    };
    struct Slot {
        std::optional<std::size_t> alarms_field{};
        std::optional<std::size_t> present_field{};
        /// The states that the family counts as alarms, such as a missing battery.
        std::vector<StateAlarm> states{};
        std::optional<std::size_t> live_count_field{};
        bool is_bootloader = false;
        std::string alarms{};
        std::optional<std::int64_t> live_count{};
        /// The time that the last single step of the live count took.
        Duration count_period{};
        Time heard = no_time;
        Time fresh_until = never;
    };
    struct Alarm {
        bool is_on = false;
        EventQueue::Episode episode{};
    };
    struct Watched {
        Place place;
        std::vector<Slot> slots{};
        std::map<std::string, Alarm, std::less<>> alarms{};
        Moment last_heard{};
        /// The shortest timeout that any of its messages has had. A shorter gap needs no closer look.
        Duration least_timeout = no_timeout;
        bool is_silent = false;
        /// Its latest silence that has ended.
        Time silent_from = no_time;
        Time silent_until = no_time;
        bool is_in_bootloader = false;
        EventQueue::Episode silences{};
        EventQueue::Series restarts{};
    };
    struct Command {
        Record last;
        EventQueue::Series series{};
        Time changed = no_time;
        /// How many changes of its values in a row came quickly.
        unsigned quick_changes = 0;
    };

    void on_update(const Pack::Update& update) override;
    void on_request(const Record& request, Time time) override;
    void on_acknowledgement(const Record& record) override;

    [[nodiscard]] Moment moment_of(const Record& record) const;
    [[nodiscard]] Moment moment_of(Time logged) const;
    [[nodiscard]] bool is_chosen(const Place& place) const;
    [[nodiscard]] bool concerns_chosen(const Record& request) const;
    /// The BMS of a module; null for any other device.
    [[nodiscard]] const Watched* parent_of(const Watched& module) const;
    static Record event(const Place& place, std::string_view name, Moment moment);
    void add_repeatable(EventQueue::Series& series, const Record& record);

    void learn_layout(Watched& device, const Pack::Update& update);
    /// Returns whether they have changed.
    static bool update_alarms(Slot& slot, const Record& record);
    void note_error_or_loss(const Frame& frame);
    void add_pending_loss();
    void note_presence(Watched& device, Moment moment);
    void look_for_silence(Watched& device, Time now);
    void compare_alarms(Watched& device, Moment moment);
    void follow_live_count(Watched& device, Slot& slot, std::int64_t count, Moment moment);
    void note_restart(const Place& place, std::string_view reason, Moment moment);

    Pack& pack_;
    std::span<const Selector> chosen_;
    EventQueue& queue_;
    /// By the pack's index.
    std::vector<std::unique_ptr<Watched>> devices_;
    std::map<std::tuple<std::string_view, Device, std::string_view>, Command> commands_;
    std::map<std::pair<std::string_view, std::string>, EventQueue::Series> bus_events_;
    std::deque<std::pair<Time, CanId>> own_frames_;
    /// In a log without times, the count of frames keeps the events in order.
    std::uint64_t frames_ = 0;
    Time last_time_ = no_time;
    /// The reason for a loss that is not in the queue yet.
    std::string pending_loss_;
};

} // namespace canvolt
