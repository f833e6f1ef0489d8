#include "canvolt/health/dc_resistance.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace canvolt::health {
namespace {

/// Short enough for the open-circuit voltage to be a straight line.
constexpr double window_seconds = 60;
/// A window grows until it has enough pairs. A Valence BMS with 55 modules sends each one's cells every 11 s.
constexpr double longest_window_seconds = 600;
constexpr std::size_t most_waiting = 1 << 13;
/// Nothing is paired in a gap between two currents that is longer than these seconds, and longer than this many
/// of the intervals before it.
constexpr double longest_current_gap = 15;
constexpr double longest_gap_in_intervals = 3;
/// Seconds. A voltage this close to a current is of the same round of frames.
constexpr double same_moment = 0.05;
/// The standard deviation of the current, in amperes. Less moves a large cell by under one count.
constexpr double least_change = 1;
/// A pair is sure if its current is known to this share of the current's range.
constexpr double vaguest_pairing = 0.1;
constexpr std::size_t fewest_pairs = 6;
constexpr std::size_t plotted_pairs = 200;

struct Pairs {
    std::vector<Sample> amps;
    std::vector<Sample> volts;
};

/// Leaves out a voltage whose current has a standard deviation above `vaguest`.
Pairs paired(Samples volts, Samples amps, double vaguest) {
    Pairs pairs;
    std::size_t next = 1;
    for (const auto& sample : between(volts, amps.front().at - same_moment, amps.back().at)) {
        while (next + 1 < amps.size() && amps[next].at < sample.at)
            ++next;
        const auto &before = amps[next - 1], &after = amps[next];
        const double share =
            after.at > before.at ? std::max(sample.at - before.at, 0.0) / (after.at - before.at) : 1;
        const double change = after.value - before.value;
        // The variance, if the current changed in one step at an unknown moment.
        if (change * change * share * (1 - share) > vaguest * vaguest)
            continue;
        pairs.amps.push_back({sample.at, static_cast<float>(before.value + share * change)});
        pairs.volts.push_back(sample);
    }
    return pairs;
}

} // namespace

bool PooledFit::add(Samples amps, Samples volts) {
    if (amps.size() < fewest_pairs)
        return false;
    const Line amps_trend{amps};
    const Line volts_trend{volts};
    const auto left_at = [&](std::size_t index) {
        const double time = amps[index].at;
        return PlotData::Point{amps[index].value - amps_trend.at(time),
                               volts[index].value - volts_trend.at(time)};
    };
    double squares = 0;
    double products = 0;
    for (std::size_t index = 0; index < amps.size(); ++index) {
        const auto left = left_at(index);
        squares += left.x * left.x;
        products += left.x * left.y;
    }
    const auto count = static_cast<double>(amps.size());
    if (squares < count * least_change * least_change)
        return false;

    const double ohms = products / squares;
    const bool is_best = squares > best_squares_;
    if (is_best)
        best_stretch_.clear();
    double previous = 0;
    double previous_amps = 0;
    for (std::size_t index = 0; index < amps.size(); ++index) {
        const auto left = left_at(index);
        const double residual = left.y - ohms * left.x;
        voltage_squares_ += left.y * left.y;
        current_products_ += left.x * std::exchange(previous_amps, left.x);
        residual_squares_ += residual * residual;
        residual_products_ += residual * std::exchange(previous, residual);
        if (is_best && index % (amps.size() / plotted_pairs + 1) == 0)
            best_stretch_.push_back(
                {amps[index].value,
                 volts_trend.mean() + ohms * (amps[index].value - amps_trend.mean()) + residual});
    }
    best_squares_ = std::max(best_squares_, squares);
    current_squares_ += squares;
    products_ += products;
    pairs_ += count;
    freedom_ += count - 2;
    return true;
}

std::optional<Estimate> PooledFit::slope(Resolution volts, double amps_step) const {
    if (pairs_ == 0)
        return std::nullopt;
    const double ohms = products_ / current_squares_;
    const double scatter = std::sqrt(std::max(voltage_squares_ - ohms * products_, 0.0) / freedom_);
    // Where both the residuals and the currents are autocorrelated, there are fewer independent pairs.
    const double together = residual_products_ * current_products_;
    const double likeness = together > 0 ? std::min(together / residual_squares_ / current_squares_, 0.9) : 0;
    const double noise = error_from(std::max(scatter, volts.rounding()), freedom_) *
                         std::sqrt((1 + likeness) / (1 - likeness) / current_squares_);
    const double half_swing = std::sqrt(current_squares_ / pairs_);
    return Estimate{ohms, noise + (volts.bias(scatter) + std::abs(ohms) * amps_step / 2) / half_swing};
}

PlotData PooledFit::plot_data() const {
    PlotData plot_data{best_stretch_};
    if (best_stretch_.empty())
        return plot_data;
    PlotData::Point centre{0, 0};
    for (const auto count = static_cast<double>(best_stretch_.size()); const auto& point : best_stretch_)
        centre = {centre.x + point.x / count, centre.y + point.y / count};
    const auto [lowest, highest] = std::ranges::minmax(best_stretch_, {}, &PlotData::Point::x);
    for (const double amps : {lowest.x, highest.x})
        plot_data.fitted.push_back({amps, centre.y + products_ / current_squares_ * (amps - centre.x)});
    return plot_data;
}

void ResistanceWatch::add_current(double time, double amps) {
    has_heard_current_ = true;
    if (!amps_.empty() && time < amps_.back().at)
        return;
    const double interval = amps_.empty() ? 0 : time - amps_.back().at;
    const double usual = std::exchange(current_interval_, interval);
    if (interval > std::max(longest_current_gap, longest_gap_in_intervals * usual))
        interrupt();
    amps_.push_back({time, static_cast<float>(amps)});
    if (is_window_full())
        close_window();
}

bool ResistanceWatch::is_window_full() const {
    const double length = amps_.back().at - amps_.front().at;
    const auto is_short = [](const Channel& channel) {
        return !channel.waiting.empty() && channel.waiting.size() <= fewest_pairs;
    };
    return amps_.size() == most_waiting || length >= longest_window_seconds ||
           (length >= window_seconds && std::ranges::none_of(channels_, is_short));
}

void ResistanceWatch::add(std::size_t channel, double time, double volts) {
    if (channel >= channels_.size())
        channels_.resize(channel + 1);
    auto& waiting = channels_[channel].waiting;
    // Until a current comes, only the newest can be paired with it.
    if (amps_.empty())
        waiting.clear();
    if (waiting.size() < most_waiting && (waiting.empty() || time >= waiting.back().at))
        waiting.push_back({time, static_cast<float>(volts)});
}

bool ResistanceWatch::fit_waiting() {
    if (amps_.size() < 2)
        return false;
    const auto [lowest, highest] = std::ranges::minmax(amps_, {}, &Sample::value);
    const double range = highest.value - lowest.value;
    if (range < 2 * least_change)
        return false;
    bool has_changed = false;
    for (auto& [waiting, fits] : channels_) {
        for (const auto pairing : {Pairing::all, Pairing::sure}) {
            const auto pairs =
                paired(waiting, amps_, pairing == Pairing::all ? range : vaguest_pairing * range);
            has_changed =
                fits.at(static_cast<std::size_t>(pairing)).add(pairs.amps, pairs.volts) || has_changed;
        }
    }
    return has_changed;
}

void ResistanceWatch::close_window() {
    // If the load did not change, keep the last third, since a step may follow. No reading is fitted twice.
    const auto kept = fit_waiting() ? 1 : std::ssize(amps_) / 3 + 1;
    amps_.erase(amps_.begin(), amps_.end() - kept);
    for (auto& channel : channels_)
        std::erase_if(channel.waiting, [this](const Sample& sample) { return sample.at <= amps_.front().at; });
}

void ResistanceWatch::interrupt() {
    fit_waiting();
    for (auto& channel : channels_)
        channel.waiting.clear();
    amps_.clear();
}

const PooledFit& ResistanceWatch::fit(std::size_t channel, Pairing pairing) const {
    static const PooledFit empty;
    return channel < channels_.size() ? channels_[channel].fits.at(static_cast<std::size_t>(pairing)) : empty;
}

} // namespace canvolt::health
