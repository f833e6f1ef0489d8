#include "canvolt/health/fit/load.hpp"

#include "canvolt/support/text.hpp"

#include <algorithm>
#include <cmath>

namespace canvolt::health {
namespace {

/// The longest gap in the current, as a share of the time that is measured.
constexpr double longest_silence = 0.25;
/// Fewer counts than this are the sensor's offset.
constexpr double least_counts = 3;
/// The load is on from this share of its usual current. One that rises slowly has drawn little by then.
constexpr double rising_share = 1.0 / 8;

/// The index of the last sample at or before `place`, or 0.
std::size_t index_at(Samples samples, double place) {
    const auto after = std::ranges::upper_bound(samples, place, {}, &Sample::at) - samples.begin();
    return static_cast<std::size_t>(std::max<std::ptrdiff_t>(after - 1, 0));
}

/// With the sample on each side, where there is one.
Samples around(Samples samples, double from, double to) {
    const auto first = index_at(samples, from);
    return samples.subspan(first, std::min(index_at(samples, to) + 2, samples.size()) - first);
}

double longest_gap(Samples amps, double from, double to, bool counts_inner_gaps) {
    double longest = std::max(amps.front().at - from, to - amps.back().at);
    for (std::size_t index = 1; counts_inner_gaps && index < amps.size(); ++index) {
        const auto &before = amps[index - 1], &after = amps[index];
        longest = std::max(longest, (std::min(after.at, to) - std::max(before.at, from)) /
                                        std::max(before.weight, after.weight));
    }
    return longest;
}

} // namespace

Load::Load(double amps) : Load{{Sample{0, static_cast<float>(amps)}}, 0} {
    is_stated = true;
}

Load::Load(std::vector<Sample> amps, double step)
    : by_time_{std::move(amps)}, by_charge_{by_time_}, noise_{noise_of(by_time_, {step})} {
    by_charge_.front().at = 0;
    for (std::size_t index = 1; index < by_time_.size(); ++index) {
        const auto &before = by_time_[index - 1], &after = by_time_[index];
        const double mean = (double{before.weight} * before.value + double{after.weight} * after.value) /
                            (before.weight + after.weight);
        by_charge_[index].at = by_charge_[index - 1].at + std::max(mean, 0.0) * (after.at - before.at);
    }
}

double Load::charge_at(double time) const {
    const auto index = index_at(by_time_, time);
    const double elapsed = time - by_time_[index].at;
    if (elapsed <= 0 || index + 1 == by_time_.size())
        return by_charge_[index].at + std::max(by_time_[index].value, 0.0F) * elapsed;
    const double share = elapsed / (by_time_[index + 1].at - by_time_[index].at);
    return by_charge_[index].at + share * (by_charge_[index + 1].at - by_charge_[index].at);
}

std::vector<Sample> Load::against_charge(Samples volts) const {
    std::vector<Sample> moved{volts.begin(), volts.end()};
    for (auto& sample : moved)
        sample.at = charge_at(sample.at);
    return moved;
}

Estimate Load::amps_at(double charge, double from, double to) const {
    return Line{around(by_charge_, from, to)}.value_at(charge, noise_);
}

std::string Load::misfit() const {
    return text("the voltage did not fall as this current would make it; {}",
                is_stated ? "a stated current must be constant"
                          : "the load paused or jumped, or a reading is wrong");
}

LoadOrReason sensed_load(const SensedCurrent& sensor, double shift, double from, double to) {
    const auto all = sensor.amps;
    const auto near = around(all, from - shift, to - shift);
    if (const double gap = longest_gap(near, from - shift, to - shift, !sensor.has_sparse_rows);
        gap > longest_silence * (to - from))
        return text("the current is not known for {:.1f} s of the discharge", std::min(gap, to - from));
    const auto inside = between(near, from - shift, to - shift);
    std::vector<double> values;
    for (const auto& sample : inside.empty() ? near.first(1) : inside)
        values.push_back(sample.value);
    const double usual = median(values);
    if (std::abs(usual) <= std::max(least_counts * sensor.step, 3 * noise_of(inside, {sensor.step}).scatter))
        return "the sensor shows no current while the voltage falls";

    const auto is_loaded = [usual](const Sample& sample) { return sample.value / usual > 0.5; };
    auto first = static_cast<std::size_t>(&*std::ranges::find_if(near, is_loaded) - all.data());
    while (first > 0 && all[first - 1].value / usual > rising_share)
        --first;
    // The sample after the end may be from after the load, and then says nothing about it.
    const bool ends_idle = near.back().at > to - shift && !is_loaded(near.back());
    std::vector<Sample> amps{&all[first], &near.back() + (ends_idle ? 0 : 1)};
    for (auto& sample : amps)
        sample = {sample.at + shift, usual < 0 ? -sample.value : sample.value, sample.weight};
    if (amps.empty() || amps.front().at - from > longest_silence * (to - from))
        return "the sensor's current starts long after the voltage began to fall";
    Load load{std::move(amps), sensor.step};
    if (first > 0)
        load.onset = Onset{all[first - 1].at + shift, all[first].at + shift};
    return load;
}

} // namespace canvolt::health
