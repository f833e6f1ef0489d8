#pragma once

#include "canvolt/support/time.hpp"

#include <array>
#include <span>
#include <vector>

namespace canvolt {

/// Turns a log's times into times that do not jump, and remembers where the logger's clock did. A logger
/// without a battery starts in 1970, for example, and jumps by decades when it reaches a time server. The
/// `Decoder` has the only one, and stamps `Record::steady` with it.
class LogClock {
public:
    struct Step {
        /// The last time before it, in the log and on this clock.
        Time from;
        Time steady;
        Duration size;
    };

    /// `source` is any number that stands for the frame's identifier on its bus.
    Time steady(Time logged, std::uint64_t source) {
        if (logged == no_time)
            return no_time;
        auto& seen = seen_[source * 0x9E37'79B9'7F4A'7C15 >> 56];
        auto time = logged - shift_;
        // The logs of two buses, joined with cat, go back in time too. So only a frame that is older than the
        // last one on its own identifier shows that the clock was set back.
        const bool went_back = time + tolerated_disorder < seen.time && seen.source == source;
        if (went_back || (now_ != no_time && time - now_ > shortest_leap && is_leap(time - now_)))
            time = step_to(logged);
        seen = {source, time};
        longest_gap_ = now_ == no_time ? 0us : std::max(longest_gap_, time - now_);
        start_ = start_ == no_time ? time : start_;
        now_ = std::max(now_, time);
        return time;
    }

    /// The next time counts as the log's first.
    void start_anew() {
        start_ = no_time;
        longest_gap_ = 0us;
    }

    [[nodiscard]] Time start() const { return start_; }
    [[nodiscard]] Time now() const { return now_; }
    [[nodiscard]] Duration longest_gap() const { return longest_gap_; }
    /// The first of them, up to `most_steps`.
    [[nodiscard]] std::span<const Step> steps() const { return steps_; }
    [[nodiscard]] Time without_steps(Time logged) const {
        return logged == no_time ? no_time : logged - shift_;
    }
    /// What the log's clock showed then.
    [[nodiscard]] Time logged(Time steady) const;

private:
    static constexpr Duration tolerated_disorder = 1s;
    static constexpr Duration shortest_leap = 1h;
    static constexpr std::size_t most_steps = 100;

    struct Seen {
        std::uint64_t source = 0;
        Time time = no_time;
    };

    [[nodiscard]] bool is_leap(Duration gap) const;
    Time step_to(Time logged);

    std::array<Seen, 256> seen_{};
    std::vector<Step> steps_;
    Duration shift_{};
    Duration longest_gap_{};
    Time start_ = no_time;
    Time now_ = no_time;
};

/// "the logger's clock stepped forward by 53.9 years".
std::string to_string(const LogClock::Step& step);

} // namespace canvolt
