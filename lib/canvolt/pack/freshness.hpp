#pragma once

// How long a message's values are valid. Every view and every verdict uses this one rule. The first row that
// applies gives the timeout:
//
//     | The message                                    | Period                       | Timeout               |
//     |------------------------------------------------|------------------------------|-----------------------|
//     | is a setting, or a one-off that check ignores  | none                         | never                 |
//     | has a period that the user stated              | that one                     | 3.5 periods, >= 0.5 s |
//     | has a period in its document                   | that one, or a faster learnt | 3.5 periods, >= 0.5 s |
//     | has come twice                                 | the learnt one               | 3.5 periods, >= 2 s   |
//     | has come once, and a period can be assumed     | the assumed one              | 3.5 periods, >= 2 s   |
//     | has come once                                  | unknown                      | 30 s                  |
//
// The learnt period is the fastest steady one where the device sets the pace, and the usual gap where a host
// or the log does; see `Arrivals`. `DeviceState::timeout_of` supplies the facts for one message.

#include "canvolt/support/time.hpp"

#include <algorithm>
#include <array>
#include <cstdint>

namespace canvolt {

/// An adapter on USB can hold frames back for a good part of this.
constexpr Duration shortest_timeout = 500ms;
/// For a period that was only learnt, since a host that polls keeps no exact time.
constexpr Duration shortest_learnt_timeout = 2s;
/// Longer than the slowest interval that any family can be set to, which is 25.5 s.
constexpr Duration timeout_without_period = 30s;
/// The timeout of values that do not age.
constexpr Duration no_timeout = Duration::max();

/// What is known of one message's period. Each is 0 where it is unknown.
struct Periods {
    Duration stated{};
    Duration documented{};
    Duration learnt{};
    /// From before its interval was last set, or from the device's other messages.
    Duration assumed{};
};

/// The table above, from its second row on.
constexpr Duration timeout_for(const Periods& periods) {
    // Two frames may be lost, and the third may come late.
    const auto of = [](Duration period, Duration least) { return std::max(period * 7 / 2, least); };
    if (periods.stated > 0s)
        return of(periods.stated, shortest_timeout);
    const auto learnt = of(periods.learnt, shortest_learnt_timeout);
    if (periods.documented > 0s)
        return std::min(of(periods.documented, shortest_timeout), periods.learnt > 0s ? learnt : no_timeout);
    if (periods.learnt > 0s)
        return learnt;
    return periods.assumed > 0s ? of(periods.assumed, shortest_learnt_timeout) : timeout_without_period;
}

/// A stretch of time without a message.
struct Gap {
    Time from = no_time;
    Duration length{};
    Duration timeout = no_timeout;

    [[nodiscard]] bool is_too_long() const { return length > timeout; }
    [[nodiscard]] Time end() const { return from + length; }
};

/// When something came: the first time, the last time and the longest gap.
class Presence {
public:
    void note(Time time) {
        if (last_ == no_time)
            first_ = time;
        else if (time - last_ > longest_.length)
            longest_ = {last_, time - last_};
        last_ = std::max(last_, time);
    }

    [[nodiscard]] Time first() const { return first_; }
    [[nodiscard]] Time last() const { return last_; }
    /// From the first time until `end`, with no timeout filled in.
    [[nodiscard]] Gap longest_gap(Time end) const {
        return last_ == no_time || end <= last_ + longest_.length ? longest_ : Gap{last_, end - last_};
    }

private:
    Time first_ = no_time;
    Time last_ = no_time;
    Gap longest_;
};

/// When one message came, and the periods that can be learnt from that.
class Arrivals : public Presence {
public:
    /// `rounds` is how many times it was due since it last came, if a live count or a host's requests tell.
    void note(Time time, bool is_answer = false, unsigned rounds = 1);
    /// More frames were taken for answers than there were requests, so some of them came by themselves. The
    /// gap until the next frame that is known to be unasked is then no period.
    void note_surplus_answer() { has_surplus_answer_ = true; }

    /// The shortest period that it has kept by itself for a while; 0 if there is none. The dropouts of a loose
    /// connector do not change this, however many they are.
    [[nodiscard]] Duration steady_period() const { return steady_; }
    /// The gap that a fifth of all gaps reach, leaving out the longest; 0 before it has come twice. It is not
    /// the median, because a host may ask several times in a row and then wait.
    [[nodiscard]] Duration usual_gap() const { return usual_; }
    [[nodiscard]] bool has_come_unasked() const { return last_unasked_ != no_time; }
    /// Whether it has come unasked for longer than a host's burst of requests that the log may have left out.
    [[nodiscard]] bool is_cyclic() const {
        return has_come_unasked() && last_unasked_ - first_unasked_ > longest_burst;
    }

private:
    static constexpr Duration longest_burst = 250ms;

    /// Gaps that are within a factor of two of each other. The first holds all up to 16 ms.
    struct Octave {
        std::uint32_t count = 0;
        float mean_us = 0;
    };
    /// Consecutive gaps that are all shorter than the steady period so far.
    struct Run {
        Duration length{};
        Duration longest{};
        unsigned gaps = 0;
    };

    void learn_usual_gap(Duration gap);
    void learn_steady_period(Duration gap, unsigned rounds);

    Time first_unasked_ = no_time;
    Time last_unasked_ = no_time;
    bool has_surplus_answer_ = false;
    Duration steady_{};
    Run run_;
    Duration usual_{};
    Duration left_out_{};
    std::uint64_t counted_gaps_ = 0;
    std::size_t usual_octave_ = 0;
    std::array<Octave, 24> octaves_{};
};

} // namespace canvolt
