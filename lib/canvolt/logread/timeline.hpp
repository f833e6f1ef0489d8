#pragma once

#include "canvolt/logread/lines.hpp"

#include <vector>

namespace canvolt {

/// Turns the stamps of a log into times. Stamps count from an origin or from each other, and may wrap.
class Timeline {
public:
    /// `lines` takes what there is to say, and must outlive this.
    explicit Timeline(Lines& lines);

    /// From here on, stamps count from `origin`. `near` is about where they start, if they can wrap.
    void start_at(Time origin, Duration near = {});
    /// What the file says; the user's choice wins.
    void count_gaps(bool gaps);
    /// Stamps may be gaps or not, which they have to show. `ahead` are those that have arrived.
    void suspect_gaps(const std::vector<Duration>& ahead);
    /// Stamps are the time of day, or of a shorter period.
    void wrap_every(Duration period);
    /// Stamps come from an adapter's counter, which may overflow.
    void wrap_as_counter();

    Time time_of(Duration stamp) {
        const auto step = stamp - last_stamp_;
        if (step >= usual_step_ || step <= -usual_step_)
            return time_with_care(stamp);
        last_stamp_ = stamp;
        return origin_ + stamp;
    }
    [[nodiscard]] Duration last_stamp() const { return last_stamp_; }

private:
    enum class Mode : std::uint8_t { absolute, weighing, gaps };

    /// Times hardly ever get smaller, and gaps often do.
    class GapEvidence {
    public:
        void observe(Duration stamp);
        [[nodiscard]] bool shows_gaps() const;
        /// A sender without jitter, as in a simulation.
        [[nodiscard]] bool shows_equal_gaps() const;
        [[nodiscard]] bool is_enough() const;

    private:
        int observed_ = 0;
        int steps_back_ = 0;
        int below_largest_ = 0;
        int changes_ = 0;
        Duration last_{};
        Duration largest_{};
    };

    Time time_with_care(Duration stamp);
    void weigh(Duration stamp);
    void take_as_gaps();
    void follow_wrap(Duration stamp);

    Lines& lines_;
    Mode mode_;
    Time origin_;
    Duration last_stamp_{};
    /// A smaller step needs no more than an addition. Zero while every stamp needs care.
    Duration usual_step_{};
    Duration sum_{};
    std::vector<Duration> periods_;
    bool is_counter_ = false;
    bool has_started_ = false;
    bool has_wrapped_ = false;
    GapEvidence evidence_;
    std::size_t observed_ahead_ = 0;
};

} // namespace canvolt
