#include "canvolt/traffic/gap_statistics.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

namespace canvolt {

void GapStatistics::add(Duration gap) {
    constexpr int lowest_bit = 4;
    const auto micros = static_cast<std::uint64_t>(std::max<std::int64_t>(gap.count(), 1 << lowest_bit));
    const auto highest_bit = 63 - std::countl_zero(micros);
    const auto index =
        2 * static_cast<std::size_t>(highest_bit - lowest_bit) + (micros >> (highest_bit - 1) & 1);
    auto& bin = bins_[std::min(index, bin_count - 1)];
    const auto length = static_cast<double>(gap.count());
    bin.count += 1;
    bin.total += length;
    bin.squares += length * length;
    longest_ = std::max(longest_, gap);
}

GapStatistics::Sums GapStatistics::sum_of_bins(std::size_t first, std::size_t end) const {
    Sums sums;
    for (auto index = first; index < std::min(end, bin_count); ++index)
        sums = {sums.count + bins_[index].count, sums.total + bins_[index].total,
                sums.squares + bins_[index].squares};
    return sums;
}

std::optional<GapStatistics::Summary> GapStatistics::summary() const {
    const auto all = sum_of_bins(0, bin_count);
    if (all.count == 0)
        return std::nullopt;
    std::size_t median = 0;
    while (2 * sum_of_bins(0, median + 1).count <= all.count)
        ++median;
    // Four bins further, a gap is 3 to 4 times the median.
    const auto long_gaps = sum_of_bins(median + 4, bin_count);
    // A message with pages, such as a BMS's cell voltages, comes in bursts. The pauses between the bursts are
    // then many and fill most of the time, and they are no dropouts.
    const bool is_bursty = long_gaps.count >= 3 && 2 * long_gaps.total > all.total;
    const auto usual = is_bursty ? all : sum_of_bins(0, median + 4);
    const auto mean = usual.total / usual.count;
    return Summary{mean, std::sqrt(std::max(usual.squares / usual.count - mean * mean, 0.0)), longest_,
                   static_cast<std::uint64_t>(all.count - usual.count)};
}

} // namespace canvolt
