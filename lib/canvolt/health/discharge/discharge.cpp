#include "canvolt/health/discharge/discharge.hpp"

#include "canvolt/health/discharge/capacitance.hpp"
#include "canvolt/health/discharge/esr.hpp"
#include "canvolt/support/text.hpp"

#include <algorithm>
#include <cmath>

namespace canvolt::health {
namespace {

/// A fall of less than this share of the rated voltage is no discharge.
constexpr double least_fall_share = 0.05;
constexpr std::size_t plot_points = 200;

/// A fall's way through a band. Empty where that cannot be used, and `reason` then says why.
Samples usable_passage(Samples fall, Band band, double rated_volts, std::string& reason) {
    const double high = band.high * rated_volts;
    const double low = band.low * rated_volts;
    const auto passed = passage(fall, band, rated_volts);
    if (covers(passed, band, rated_volts))
        return passed;
    const auto leap = std::ranges::adjacent_find(fall, [&](const Sample& before, const Sample& after) {
        return before.value > low && after.value < high && before.value - after.value > (high - low) / 2;
    });
    if (leap != fall.end())
        reason =
            text("the voltage leapt from {:.4g} to {:.4g} V between two samples: a reading dropped out, or "
                 "the samples are too far apart",
                 leap->value, std::next(leap)->value);
    else if (fall.front().value < high || fall.back().value > low)
        reason =
            text("the voltage fell from {:.4g} to {:.4g} V, but must fall at least from {:.4g} to {:.4g} V",
                 fall.front().value, fall.back().value, high, low);
    else
        reason = text("there are too few samples between {:.4g} and {:.4g} V", high, low);
    return {};
}

/// The parts come in frames of their own, at different moments. Together they place the start more closely than
/// the module's voltage does.
std::optional<Onset> onset_in_voltages(const Recording& recording, Samples upper) {
    const auto onset_in = [upper](const Voltage& voltage) {
        return onset_in_voltage(voltage.samples, voltage.resolution, upper.front().at, upper.back().at);
    };
    const auto of_module = upper.empty() ? std::nullopt : onset_in(recording.module);
    if (!of_module)
        return std::nullopt;
    std::vector<Onset> onsets;
    for (const auto& part : recording.parts) {
        const auto own = onset_in(part);
        if (own && own->earliest <= of_module->latest && of_module->earliest <= own->latest)
            onsets.push_back(*own);
    }
    return onsets.empty() ? of_module : common_onset(onsets);
}

PlotData plot_data_of(const Discharge& result, const LoadedFall& fall, Samples upper, Samples lower) {
    PlotData plot_data;
    const auto add = [&result](std::vector<PlotData::Point>& points, double time, double volts) {
        points.push_back({time - result.start, volts});
    };
    const double margin = (result.end - result.start) / 8;
    const auto shown = between(fall.module.voltage.samples, result.start - margin, result.end + margin);
    const auto stride = shown.size() / plot_points + 1;
    const auto step = between(shown, result.start - margin, result.start).size();
    for (std::size_t index = 0; index < shown.size(); ++index) {
        if (index % stride == 0 || index == step || index + 1 == step)
            add(plot_data.measured, shown[index].at, shown[index].value);
    }
    if (result.esr.whole) {
        const Line line{fall.during(fall.module, upper)};
        for (const double time : {result.start, upper.back().at})
            add(plot_data.fitted, time, line.at(fall.load.charge_at(time)));
    }
    if (result.capacitance.whole) {
        add(plot_data.band, lower.front().at, lower.front().value);
        add(plot_data.band, lower.back().at, lower.back().value);
    }
    return plot_data;
}

void set_reason(Discharge& result, const std::string& reason) {
    for (auto* figures : {&result.capacitance, &result.esr})
        figures->reason = figures->reason.empty() ? reason : figures->reason;
}

/// A current that changes, as into a resistor, is misread if its clock is off. `first` is the first sample
/// used.
void cover_clock_error(Discharge& result, const Load& load, double first) {
    const double from = load.charge_at(first);
    const double to = load.charge_at(result.end);
    if (to <= from)
        return;
    const double change = std::abs(load.amps_at(from, from, to).value - load.amps_at(to, from, to).value);
    const double share = change * result.current_shift->seconds.error / (to - from);
    const auto widen = [share](std::optional<Estimate>& figure) {
        if (figure)
            figure->error += share * figure->value;
    };
    for (auto* figures : {&result.capacitance, &result.esr}) {
        widen(figures->whole);
        std::ranges::for_each(figures->parts, widen);
    }
}

void measure_fall(const Recording& recording, Samples fall, const CurrentSource& current, Discharge& result) {
    const double rated_volts = *recording.rated_volts;
    const auto lower = usable_passage(fall, capacitance_band, rated_volts, result.capacitance.reason);
    auto upper = usable_passage(fall, esr_band, rated_volts, result.esr.reason);
    if (!upper.empty() && !is_steady(upper, noise_of(upper, recording.module.resolution), rated_volts)) {
        result.esr.reason = "the current was not steady from 90 to 70 % of the rated voltage";
        upper = {};
    }
    const auto used = lower.empty() ? upper : lower;
    if (used.empty())
        return;

    auto onset = onset_in_voltages(recording, upper);
    auto load = load_during(current, {recording.module.samples, fall, used.front().at, used.back().at, onset});
    if (const auto* reason = std::get_if<std::string>(&load))
        return set_reason(result, *reason);
    if (const auto sensed = std::get<Load>(load).onset; sensed && !upper.empty())
        onset = onset ? common_onset(std::array{*onset, *sensed}) : sensed;

    if (onset)
        onset = {onset->earliest - recording.time_error, onset->latest + recording.time_error};

    const double first = std::min((upper.empty() ? used : upper).front().at, used.front().at);
    result.start = onset ? onset->middle() : first;
    result.start_error = onset ? std::optional{onset->error()} : std::nullopt;
    result.end = std::max(used.back().at, (upper.empty() ? used : upper).back().at);
    const LoadedFall loaded{recording, std::get<Load>(std::move(load)),
                            onset ? std::min(onset->latest, first) : first, result.end};
    result.mean_amps =
        (loaded.load.charge_at(result.end) - loaded.load.charge_at(first)) / (result.end - first);

    if (onset)
        result.esr = measure_esr(loaded, upper, *onset);
    else if (!upper.empty())
        result.esr.reason =
            "no step shows where the discharge starts: the start is missing, the current is too "
            "low, or the samples are too far apart";
    if (!lower.empty())
        result.capacitance = measure_capacitance(loaded, lower, result.esr);
    // The ESR's band is too short to show every change of the current, and its line is extended far.
    if (loaded.load.is_stated && result.esr.whole && result.capacitance.reason == loaded.load.misfit())
        result.esr = {.reason = result.capacitance.reason};
    result.current_shift = loaded.load.shift;
    if (result.current_shift)
        cover_clock_error(result, loaded.load, first);
    result.plot_data = plot_data_of(result, loaded, upper, lower);
}

} // namespace

Discharge measure_discharge(const Recording& recording, const CurrentSource& current) {
    Discharge result;
    const auto fall = deepest_fall(recording.module.samples);
    result.depth = fall.empty() ? 0 : fall.front().value - fall.back().value;
    if (fall.empty() || result.depth < least_fall_share * recording.rated_volts.value_or(fall.front().value))
        set_reason(result, "there is no discharge");
    else if (!recording.rated_volts)
        set_reason(result, "the rated voltage is not known; state it with --rated-voltage");
    else
        measure_fall(recording, fall, current, result);
    return result;
}

} // namespace canvolt::health
