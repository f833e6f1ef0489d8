#pragma once

#include "canvolt/pack/derived_keys.hpp"
#include "canvolt/pack/freshness.hpp"

#include <map>

namespace canvolt {

/// The periods that the user says a device's messages have, by message name.
using StatedPeriods = std::map<std::string_view, Duration>;

/// The latest of everything that one device has sent, and how long it is valid. It knows no vendor. All times
/// are on the pack's clock, except `last_heard` and those in the records.
class DeviceState {
public:
    /// The place of one message, or of one frame of a message that comes in several.
    struct Slot {
        Record record;
        /// Since the device's interval was last set.
        Arrivals arrivals{};
        /// Its index in `required`, if a verdict rests on it.
        std::optional<std::size_t> required{};
        /// Counts the device's records, so the newer of two slots has the higher number.
        std::uint64_t number = 0;
        /// One page of a multiplexed message.
        bool is_page = false;
        std::optional<std::size_t> live_count_field{};
        /// The slot that came after it last time, where the search for the next record starts.
        std::size_t next = 0;

        // What is left of the time before the interval was last set.
        Duration earlier_period{};
        /// The worst gap in which it was due, and the worst in which it was turned off.
        Gap earlier_gap{};
        Gap earlier_pause{};
        /// From a command that may change the period until the message next comes; 0 at other times.
        Duration interim_timeout{};
        bool is_turned_off = false;
    };
    /// A message that a verdict rests on, with the host's requests for it.
    struct Required : RequiredMessage {
        Duration stated_period{};
        /// When any frame of it came.
        Presence any_frame{};
        Time asked_at = no_time;
        /// The requests since it last came, and the time of the first.
        unsigned unanswered = 0;
        Time first_unanswered = no_time;
        /// The longest stretch of more than three requests with no answer.
        Gap worst_unanswered{};
    };
    struct Placed {
        std::size_t slot;
        /// The slot is new, or has other keys than before.
        bool has_new_keys;
    };

    /// Without `has_times` the clock counts records, so a period in seconds does not apply.
    DeviceState(const Traits& traits, bool has_times) : traits_{&traits}, has_times_{has_times} {}

    /// The messages must be the same in each call; only their periods may change.
    void set_required(const std::vector<RequiredMessage>& messages, const StatedPeriods& stated);
    Placed update(const Record& record, Time time);
    /// Takes a host's request to this device, or to a group that it is in.
    void note_request(const Record& request, Time time);
    /// Forgets the periods of the messages that come on request, as if each had come just now for the first
    /// time.
    void forget_periods(Time now);

    [[nodiscard]] const Traits& traits() const { return *traits_; }
    /// As the log states it.
    [[nodiscard]] Time last_heard() const { return last_heard_; }
    /// Of the device as a whole.
    [[nodiscard]] const Presence& heard() const { return heard_; }
    /// Whether a host has sent it any request.
    [[nodiscard]] bool was_addressed() const { return was_addressed_; }
    [[nodiscard]] std::span<const Slot> slots() const { return slots_; }
    [[nodiscard]] std::span<const Required> required() const { return required_; }

    /// 0 until the message has come twice.
    [[nodiscard]] Duration learnt_period(const Slot& slot) const;
    /// The learnt period of the fastest required message; 0 if there is none.
    [[nodiscard]] Duration fastest_period() const;
    /// How long the slot may go without a frame; see freshness.hpp.
    [[nodiscard]] Duration timeout_of(const Slot& slot) const;
    /// The same for a multiplexed message as a whole, whichever page comes; `no_timeout` for any other.
    [[nodiscard]] Duration timeout_of_pages(const Slot& slot) const;
    /// Until when the slot's values are valid, by both timeouts; `never` if they do not age.
    [[nodiscard]] Time fresh_until(const Slot& slot) const;
    [[nodiscard]] bool is_stale(const Slot& slot, Time now) const { return now > fresh_until(slot); }
    /// Whether the device must go on sending it without being asked.
    [[nodiscard]] bool is_due(const Slot& slot) const;
    /// Whether something has gone stale, and no required message that can go stale is fresh.
    [[nodiscard]] bool is_silent(Time now) const;

    /// Whether it has sent this message, or a value with this key, with or without its unit, since `since` on
    /// the log's clock.
    [[nodiscard]] bool has(std::string_view message_or_key, Time since = no_time) const;
    /// A key's value as text, from any message or from one; empty if there is none.
    [[nodiscard]] std::string latest(std::string_view key, std::string_view message = {}) const;
    /// True unless the device has said otherwise.
    [[nodiscard]] bool measures_cells() const;

private:
    [[nodiscard]] std::size_t find_slot(const Record& record) const;
    std::size_t reshape_slot(const Record& record);
    [[nodiscard]] unsigned live_count_step(const Slot& slot, const Record& record) const;
    void note_query(const Record& query, Time time);
    void expect_new_period(Slot& slot, Time now, Duration commanded, bool is_turned_off);
    void start_new_period(Slot& slot, Time now);

    const Traits* traits_;
    bool has_times_;
    std::vector<Slot> slots_;
    std::vector<Required> required_;
    Presence heard_;
    Time last_heard_ = no_time;
    Time last_query_ = no_time;
    /// The interval and the messages of the last command that set them, as text.
    std::string last_interval_command_;
    std::size_t last_slot_ = 0;
    std::uint64_t updates_ = 0;
    bool was_addressed_ = false;
};

} // namespace canvolt
