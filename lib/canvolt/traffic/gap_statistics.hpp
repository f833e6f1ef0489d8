#pragma once

#include "canvolt/support/time.hpp"

#include <array>
#include <cstdint>

namespace canvolt {

/// The gaps between the frames of one identifier, in constant memory.
class GapStatistics {
public:
    struct Summary {
        /// The mean gap and its standard deviation, in microseconds. Neither includes the dropouts.
        double period;
        double jitter;
        Duration longest;
        std::uint64_t dropouts;
    };

    void add(Duration gap);
    /// Absent before the first gap.
    [[nodiscard]] std::optional<Summary> summary() const;

private:
    struct Sums {
        double count = 0;
        double total = 0;
        double squares = 0;
    };

    /// Two bins for each doubling of the gap, from 16 us to 4 minutes. The end bins take the rest.
    static constexpr std::size_t bin_count = 48;

    [[nodiscard]] Sums sum_of_bins(std::size_t first, std::size_t end) const;

    std::array<Sums, bin_count> bins_{};
    Duration longest_{};
};

} // namespace canvolt
