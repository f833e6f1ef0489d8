#pragma once

// Times as the lines of a log state them.

#include "canvolt/support/time.hpp"

#include <array>
#include <cstdint>

namespace canvolt {

struct Stamp {
    struct Digits {
        std::string_view text;
        /// What 1 in the last place adds to the value.
        Duration each{};
    };

    Duration value{};
    /// Up to eight digits before the point and eight after it. `LineShapes` reads the next line's time from the
    /// same places. Both are empty where that would not work, as with an exponent.
    std::array<Digits, 2> digits{};
    /// Digits finer than a microsecond.
    std::string_view dropped{};
};

/// Nanoseconds.
namespace time_unit {
constexpr std::int64_t second = 1'000'000'000;
constexpr std::int64_t millisecond = 1'000'000;
constexpr std::int64_t microsecond = 1000;
constexpr std::int64_t nanosecond = 1;
} // namespace time_unit

/// A number such as `12.5`, `-12,5`, `1e-05` or `0x64`, in a unit that is a power of ten up to a second.
std::optional<Stamp> number_stamp(std::string_view text, std::int64_t unit = time_unit::second);

/// `9:30:00.25`, with any count of hours, or `30:00.25`. The fraction may follow a comma or a colon.
std::optional<Stamp> clock_stamp(std::string_view text);

} // namespace canvolt
