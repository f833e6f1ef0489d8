#pragma once

#include "canvolt/pack/derived_keys.hpp"
#include "canvolt/pack/freshness.hpp"
#include "canvolt/protocol/expectations.hpp"

namespace canvolt {

/// The latest of everything that one device has said, and when. It knows no vendor.
class DeviceState {
public:
    /// One message, or one frame of a message that comes in several.
    struct Slot {
        Record record;
        Freshness freshness;
        /// An index into `needs`, if a verdict rests on it.
        std::optional<std::size_t> need{};
        std::uint64_t number = 0;
        /// One page of a multiplexed message that has a documented period.
        bool is_page = false;
    };
    using Part = Slot;
    struct Placed {
        std::size_t part;
        /// The slot is new, or has other keys than before.
        bool has_new_keys;
    };

    /// `time` is on a clock that does not jump.
    Placed update(const Record& record, Time time);
    /// Documented periods apply only where the clock is in seconds.
    void set_required_messages(std::vector<RequiredMessage> needs, bool has_times);
    /// Forgets how often a slot has come, as if it had come just now for the first time.
    void restart(std::size_t slot, Time now);

    /// As the log states it.
    [[nodiscard]] Time last_heard() const { return last_heard_; }
    /// Of the device as a whole.
    [[nodiscard]] const Freshness& heard() const { return heard_; }
    /// They keep their places.
    [[nodiscard]] std::span<const Slot> slots() const { return slots_; }
    [[nodiscard]] std::span<const Slot> parts() const { return slots_; }
    [[nodiscard]] std::span<const RequiredMessage> required_messages() const { return needs_; }
    /// The period of its fastest message.
    [[nodiscard]] std::optional<Duration> period() const;
    /// How long a slot may pause. What a device says only when asked, such as a setting, does not age.
    [[nodiscard]] std::optional<Duration> allowed_pause_of(const Slot& slot) const;
    /// How old a slot's values may be: the same, but no page outlasts its message.
    [[nodiscard]] std::optional<Duration> allowance_of(const Slot& slot) const;
    /// When any page came of the message that `page` is one of.
    [[nodiscard]] const Freshness& message_of(const Slot& page) const { return paged_[page.need.value_or(0)]; }
    /// Until when a slot's values are valid; `never` if they do not age.
    [[nodiscard]] Time fresh_until(const Slot& slot) const;
    [[nodiscard]] bool is_stale(const Slot& slot, Time now) const;
    /// Whether all that can go stale has.
    [[nodiscard]] bool is_silent(Time now) const;

    /// Whether it has sent this message, or a value with this key, with or without its unit, since `since`.
    [[nodiscard]] bool has(std::string_view message_or_key, Time since = no_time) const;
    /// A key's value as text, from any message or from one; empty if there is none.
    [[nodiscard]] std::string latest(std::string_view key, std::string_view message = {}) const;
    /// True unless the device has said otherwise.
    [[nodiscard]] bool measures_cells() const;

private:
    [[nodiscard]] std::size_t find_slot(const Record& record) const;
    void link_to_need(Slot& slot);

    std::vector<Slot> slots_;
    std::vector<RequiredMessage> needs_;
    /// By need, for those with pages.
    std::vector<Freshness> paged_;
    Freshness heard_;
    std::size_t last_slot_ = 0;
    std::uint64_t updates_ = 0;
    Time last_heard_ = no_time;
    bool has_times_ = true;
};

} // namespace canvolt
