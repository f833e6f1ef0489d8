#include "canvolt/health/rest.hpp"

#include <algorithm>
#include <cmath>

namespace canvolt::health {
namespace {

constexpr std::size_t most_blocks = 64;
constexpr std::size_t fewest_blocks = 5;
constexpr double first_block_seconds = 5;
/// Shares of the voltage. A module with resistors across its cells loses 1 % an hour, and the slowest published
/// discharge 140 %.
constexpr double fastest_drift_per_second = 0.1 / 3600;
constexpr double widest_noise = 0.003;
/// A rest below this share of another's voltage came after a discharge, and shows a leak less well.
constexpr double much_lower = 0.8;

} // namespace

std::optional<Estimate> Rest::drift(std::size_t channel, Resolution resolution) const {
    if (channel >= channels.size() || channels[channel].size() < fewest_blocks)
        return std::nullopt;
    return Line{channels[channel]}.slope({resolution});
}

PlotData Rest::plot_data(std::size_t channel) const {
    PlotData plot_data;
    const auto& blocks = channels.at(channel);
    for (const auto& block : blocks)
        plot_data.measured.push_back({(block.at - start) / 60, block.value});
    const Line line{blocks};
    for (const double time : {blocks.front().at, blocks.back().at})
        plot_data.fitted.push_back({(time - start) / 60, line.at(time)});
    return plot_data;
}

void RestWatch::add(std::size_t channel, double time, double volts) {
    if (used_ == 0) {
        start_ = end_ = time;
        width_ = first_block_seconds;
    }
    const double elapsed = time - start_;
    if (elapsed < 0)
        return;
    while (elapsed >= width_ * most_blocks)
        widen_blocks();
    const auto index = std::min(static_cast<std::size_t>(elapsed / width_), most_blocks - 1);
    if (index >= used_) {
        used_ = index + 1;
        blocks_.resize(most_blocks);
    }
    auto& block = blocks_[index];
    if (channel >= block.size())
        block.resize(channel + 1);
    auto& sums = block[channel];
    sums = {sums.time + elapsed, sums.volts + volts, sums.count + 1};
    end_ = time;
}

void RestWatch::widen_blocks() {
    for (std::size_t index = 1; index < used_; ++index) {
        auto& into = blocks_[index / 2];
        into.resize(std::max(into.size(), blocks_[index].size()));
        for (auto sums = into.begin(); const auto& more : blocks_[index]) {
            *sums = {sums->time + more.time, sums->volts + more.volts, sums->count + more.count};
            ++sums;
        }
        blocks_[index].clear();
    }
    used_ = (used_ + 1) / 2;
    width_ *= 2;
}

void RestWatch::note_level(double time, double volts, double step) {
    const double tolerance = widest_noise * std::abs(volts) + 2 * step;
    Corridor next{volts - tolerance, volts + tolerance, time};
    if (corridor_) {
        const double drift = fastest_drift_per_second * std::abs(volts) * std::max(time - corridor_->time, 0.0);
        if (volts < corridor_->floor - drift || volts > corridor_->ceiling + drift)
            interrupt();
        else
            next = {std::max(next.floor, corridor_->floor - drift),
                    std::min(next.ceiling, corridor_->ceiling + drift), time};
    }
    corridor_ = next;
    volts_ = volts;
}

bool RestWatch::is_best_so_far() const {
    if (!longest_ || longest_->volts < much_lower * volts_)
        return true;
    return volts_ >= much_lower * longest_->volts && end_ - start_ >= longest_->end - longest_->start;
}

void RestWatch::interrupt() {
    if (used_ > fewest_blocks && end_ - start_ >= shortest && is_best_so_far())
        keep();
    for (std::size_t index = 0; index < used_; ++index)
        blocks_[index].clear();
    used_ = 0;
    corridor_.reset();
}

void RestWatch::keep() {
    Rest rest{start_, end_, volts_};
    // The blocks at both ends are left out. They may hold the load before or after the rest.
    for (std::size_t index = 1; index + 2 < used_; ++index) {
        rest.channels.resize(std::max(rest.channels.size(), blocks_[index].size()));
        for (auto channel = rest.channels.begin(); const auto& sums : blocks_[index]) {
            if (sums.count > 0)
                channel->push_back({start_ + sums.time / sums.count,
                                    static_cast<float>(sums.volts / sums.count),
                                    static_cast<float>(sums.count)});
            ++channel;
        }
    }
    if (std::ranges::any_of(rest.channels, [](const auto& blocks) { return blocks.size() >= fewest_blocks; }))
        longest_ = std::move(rest);
}

} // namespace canvolt::health
