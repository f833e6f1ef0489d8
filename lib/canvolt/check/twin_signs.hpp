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
    std::size_t quiet_steps_ = 0;
    int uneven_frames_ = 0;
};

} // namespace canvolt
