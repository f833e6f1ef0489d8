#pragma once

// Signs that two or more devices send on one address. Frames of one identifier do not say who sent them, so
// only a series of values that no single device could send gives them away.

#include "canvolt/support/time.hpp"

#include <array>
#include <cstdint>

namespace canvolt {

/// Counts a sign up when it shows and down when it does not, so that a few stray ones never add up.
class Suspicion {
public:
    /// Returns true once the sign has shown about eight times, and in more than a fifth of the frames.
    bool note(bool shows);

private:
    int level_ = 0;
};

/// Watches a live count, which one device raises by one in each message.
class LiveCountWatch {
public:
    enum class Verdict : std::uint8_t { fine, frozen, several_senders };

    /// `is_repeat` is for a frame that has the same values as the last, and came at once after it.
    Verdict note(std::int64_t count, bool is_repeat);

private:
    /// The latest counts, the newest last.
    std::array<std::int64_t, 4> recent_{-2, -2, -2, -2};
    int repeats_ = 0;
    int returns_ = 0;
    Suspicion second_series_;
};

/// Watches for two series that take turns, however their frames are spaced. A load that pulses in time with one
/// device's frames gives two levels as well. But when such a load changes, one level stays or the two move
/// apart. Two modules in a string carry one current, so each step of it moves both levels alike.
class ParallelSeries {
public:
    /// Returns true once two levels have stayed well apart for long, and have stepped together.
    bool note(std::int64_t value, std::int64_t change);

private:
    std::int64_t last_change_ = 0;
    /// How far each of the latest values was from the one two frames before it, the newest first.
    std::array<std::int64_t, 3> moves_{};
    /// Of the frames in a row that went up and down in turn.
    std::int64_t frames_ = 0;
    std::int64_t common_steps_ = 0;
    double sum_of_distances_ = 0;
};

/// Watches a value that has to be one series, such as a module's voltage.
class SeriesWatch {
public:
    /// `full_scale` is the value of a full module. Returns true once the values cannot be one device's.
    bool note(Time time, std::int64_t value, double full_scale);

private:
    struct Step {
        Duration gap{};
        std::int64_t change = 0;
    };
    static constexpr std::size_t most_senders = 4;

    [[nodiscard]] bool repeats_unevenly(std::size_t senders, std::int64_t value) const;

    Time time_ = no_time;
    std::int64_t value_ = 0;
    /// The newest first.
    std::array<Step, 2 * most_senders> steps_{};
    Suspicion leaps_;
    ParallelSeries parallel_;
    std::size_t quiet_steps_ = 0;
    int uneven_frames_ = 0;
};

} // namespace canvolt
