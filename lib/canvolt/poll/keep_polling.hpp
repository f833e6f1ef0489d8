#pragma once

#include "canvolt/poll/poller.hpp"

namespace canvolt {

/// Asks a poller's devices at its interval, and looks for newcomers now and then. The polling goes on during
/// a search. A bus with nobody on it is no error.
class PollingLoop {
public:
    /// `on_idle` is called about 20 times a second, and may throw to end a `step`.
    PollingLoop(Scanner& scanner, Poller& poller, std::span<const Selector> selectors,
                std::function<void()> on_idle = {});

    /// Makes the next `step` start with a search.
    void search_now() { must_search_ = true; }
    /// Does what is due, and then listens until the next round. No wait goes past `end`, and a last search is
    /// made shortly before it.
    void step(Time end = never);

    [[nodiscard]] unsigned rounds() const { return rounds_; }
    /// The longest time from the start of one round to the start of the next.
    [[nodiscard]] Duration longest_round() const { return longest_round_; }
    /// The devices that the searches have added to the poller, and when the last was added.
    [[nodiscard]] std::span<const DeviceInfo> newcomers() const { return newcomers_; }
    [[nodiscard]] Time last_newcomer() const { return last_newcomer_; }

private:
    [[nodiscard]] bool may_lack_devices() const;
    void search();
    void poll_if_due(Time end);

    Scanner& scanner_;
    Poller& poller_;
    std::span<const Selector> selectors_;
    std::function<void()> on_idle_;
    Time last_search_;
    bool must_search_ = false;
    Time last_poll_ = no_time;
    Time next_poll_ = no_time;
    unsigned rounds_ = 0;
    Duration longest_round_{};
    std::vector<DeviceInfo> newcomers_;
    Time last_newcomer_ = no_time;
};

/// Finds the selected devices and runs a `PollingLoop` on them. At `end` or on a stop it puts the devices back
/// as they were, and returns.
void keep_polling(Scanner& scanner, std::span<const Selector> selectors, Pace pace, Time end = never);

} // namespace canvolt
