#pragma once

#include "canvolt/support/time.hpp"

#include <cstdint>
#include <map>
#include <vector>

namespace canvolt {

/// The lowest and highest value in each of a fixed number of time slots. When a log outgrows them, neighbours
/// merge, so memory stays the same and no spike is lost.
class Track {
public:
    static constexpr std::size_t slot_count = 1024;
    static constexpr Duration first_width = 1ms;

    struct Slot {
        double low = 1;
        double high = 0;
        /// A value in it came after a gap.
        bool follows_gap = false;
        [[nodiscard]] bool empty() const { return low > high; }
    };
    /// A stretch without a gap, by slot index.
    using Run = std::vector<std::pair<std::size_t, Slot>>;

    /// `at` counts from the log's start.
    void add(Duration at, double value, bool follows_gap = false);
    /// Also fills the slots since an earlier value, along a straight line. A band of several sensors is made of
    /// such lines, so that each slot compares them at one moment, whenever each was sampled.
    void add_line(Duration from, double from_value, Duration at, double value);
    /// Merges slots until they reach to `end`, so that all tracks of a plot have the same width.
    void cover(Duration end);

    [[nodiscard]] Duration width() const { return width_; }
    [[nodiscard]] Slot extremes() const;
    /// For a curve, which only the gaps that `add` was told of interrupt.
    [[nodiscard]] std::vector<Run> runs() const { return split_into_runs(false); }
    /// For a track made with `add_line`, in which every empty slot is a gap.
    [[nodiscard]] std::vector<Run> filled_runs() const { return split_into_runs(true); }
    [[nodiscard]] const std::vector<Slot>& slots() const { return slots_; }

private:
    [[nodiscard]] std::vector<Run> split_into_runs(bool at_empty_slots) const;

    std::vector<Slot> slots_ = std::vector<Slot>(slot_count);
    Duration width_ = first_width;
};

} // namespace canvolt
