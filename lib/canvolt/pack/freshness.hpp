#pragma once

#include "canvolt/support/time.hpp"

#include <array>

namespace canvolt {

/// When one message came, and so how long its values stand for the present. Every view and verdict asks this.
class Freshness {
public:
    /// Two frames may be lost, and the third come late.
    static constexpr Duration allowance_for(Duration period) { return period * 7 / 2; }
    /// For a period that was only observed, since a host that polls keeps no exact time.
    static constexpr Duration shortest_observed_allowance = 2s;
    /// Where nothing tells the period: longer than any family's slowest setting.
    static constexpr Duration allowance_without_period = 30s;

    struct Pause {
        Time from = no_time;
        Duration length{};
    };

    /// `documented` is 0 where the period is a setting or unknown.
    explicit Freshness(Duration documented = 0s) : documented_{documented} {}
    void set_documented(Duration period) { documented_ = period; }

    void note(Time time) {
        if (time == no_time)
            return;
        if (last_ == no_time)
            first_ = time;
        else if (time > last_)
            note_gap(time - last_);
        last_ = std::max(last_, time);
    }

    [[nodiscard]] Time first() const { return first_; }
    [[nodiscard]] Time last() const { return last_; }
    [[nodiscard]] Duration documented() const { return documented_; }
    /// The gap that at least a fifth of all reach, leaving out the longest; absent before the second frame.
    [[nodiscard]] std::optional<Duration> observed() const;
    /// How old its values may be. `companions` is the period of the device's other messages, if it has none.
    [[nodiscard]] Duration allowance(std::optional<Duration> companions = {}) const;
    /// `never` before the first frame with a time.
    [[nodiscard]] Time fresh_until() const { return last_ == no_time ? never : last_ + allowance(); }
    /// The longest time without it, from its first frame until `end`.
    [[nodiscard]] Pause longest_pause(Time end) const;

private:
    /// Gaps that are within a factor of two of each other, from 16 ms up.
    struct Octave {
        std::uint32_t count = 0;
        float mean_us = 0;
    };

    void note_gap(Duration gap);
    [[nodiscard]] static std::size_t octave_of(Duration gap);

    std::array<Octave, 24> octaves_{};
    std::uint64_t gaps_ = 0;
    Duration documented_;
    Time first_ = no_time;
    Time last_ = no_time;
    Pause longest_;
};

} // namespace canvolt
