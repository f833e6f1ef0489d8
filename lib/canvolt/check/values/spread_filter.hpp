#pragma once

#include "canvolt/check/values/value_history.hpp"

namespace canvolt {

/// Finds the spread between cells or sections that come in several frames, round after round. If the load
/// changes between two frames of a round, that round's spread is too wide. So a spread counts only as far as no
/// change of load can explain it, or as far as it lasts for three rounds and is not the work of ripple.
class SpreadFilter {
public:
    /// `counts` are one round's values. `certain` is the part of their spread that no change of load can
    /// explain, and `time` is the log's. Returns the part of the spread that has lasted.
    std::int64_t take(std::span<const std::int64_t> counts, Decimal certain, Time time);
    /// After the last round. Empty if there was none.
    [[nodiscard]] ValueRange range() const;

private:
    /// How far one cell is from the mean of all, in counts.
    struct Offset {
        std::array<float, 2> recent{};
        /// Of the median of three rounds, which leaves out a single step of the load.
        float lowest = 0;
        float highest = 0;
    };

    void note_offsets(std::span<const std::int64_t> counts);
    [[nodiscard]] bool shows_ripple() const;

    std::vector<Offset> offsets_;
    std::array<std::int64_t, 3> recent_spreads_{};
    std::uint64_t rounds_ = 0;
    TimedValue narrowest_;
    TimedValue widest_certain_;
    TimedValue widest_lasting_;
};

} // namespace canvolt
