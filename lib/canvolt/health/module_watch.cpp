#include "canvolt/health/module_watch.hpp"

#include "canvolt/pack/derived_keys.hpp"
#include "canvolt/support/text.hpp"

#include <cmath>
#include <utility>

namespace canvolt::health {
namespace {

/// Of the voltage. A rebound is less, so a rise this far after a fall this far is a charge.
constexpr double turning_share = 0.1;
/// Seconds. Frames overtake each other by less; a longer way back is a clock that was set, or another log.
constexpr double longest_reordering = 1;
/// Below it a battery rests. A module's own sensor is not better at zero.
constexpr double resting_amps = 1;
/// Of a battery's resistance. The sure pairs are used alone if they give it this well: the load then holds
/// between its steps. Otherwise they are too few, and can agree with each other by chance.
constexpr double sure_error = 0.1;
/// The same, for any figure at all. Currents that come seconds apart leave a third.
constexpr double vaguest_resistance = 2.0 / 3;
/// A module's own voltage and its current each decide a figure alone, so they keep more than a cell does.
constexpr std::size_t main_capacity = 4096;

double readings_in(Samples samples) {
    double count = 0;
    for (const auto& sample : samples)
        count += sample.weight;
    return count;
}

/// More figures are better, and capacitance is better than resistance. Among failures, the deepest tells most.
auto merit(const Discharge& discharge) {
    return std::tuple{discharge.capacitance.whole.has_value(), discharge.esr.whole.has_value(),
                      discharge.has_figure() ? 0 : discharge.depth};
}

/// Why an ultracapacitor's rest tells nothing of its self-discharge, if so.
std::string fault_of_rest(double volts, Estimate drift, std::optional<double> rated_volts) {
    if (volts < capacitance_band.low * rated_volts.value_or(0))
        return text("the rest was at {:.3g} V, too empty to show a leak", volts);
    return drift.least() > 0 ? "the voltage rose during the rest, as it does after a discharge" : "";
}

} // namespace

ModuleWatch::ModuleWatch(std::function<ModuleSpec()> spec, const CurrentInputs& supply)
    : ask_spec_{std::move(spec)}, spec_{ask_spec_()}, supply_{supply}, cells_{spec_.cells},
      traces_(first_part, Trace{main_capacity}), amps_{main_capacity} {}

void ModuleWatch::advance(double time) {
    if (time < now_ - longest_reordering)
        interrupt();
    now_ = time;
}

void ModuleWatch::add(std::size_t channel, double time, double volts) {
    if (spec_.storage == Storage::battery) {
        resistance_.add(channel, time, volts);
    } else {
        if (channel >= traces_.size())
            traces_.resize(channel + 1);
        traces_[channel].add(time, volts);
    }
    if (!is_balancing_ && !carries_current_)
        rest_.add(channel, time, volts);
}

void ModuleWatch::add_total(double volts) {
    // Its scale may have come only now.
    if (!std::exchange(has_total_, true))
        reconsider();
    note_level(now_, volts, spec_.volts_step);
    add(total, now_, volts);
}

void ModuleWatch::add_cell(unsigned number, double volts) {
    if (number <= sweep_.last)
        end_sweep();
    sweep_ = {number, sweep_.count + 1, sweep_.volts + volts, sweep_.times + now_};
    cells_ = std::max(cells_, number);
    has_cells_ = true;
    add(first_part + number - 1, now_, volts);
}

/// On a straight fall, the sum of a sweep is the module's voltage at the mean of its times.
void ModuleWatch::end_sweep() {
    const auto sweep = std::exchange(sweep_, {});
    if (sweep.count == 0 || sweep.count != cells_)
        return;
    if (!has_total_)
        note_level(sweep.times / sweep.count, sweep.volts, spec_.cell_step);
    add(sum_of_cells, sweep.times / sweep.count, sweep.volts);
}

void ModuleWatch::add_tap(unsigned number, double volts) {
    has_taps_ = true;
    add(first_part + number - 1, now_, volts);
}

void ModuleWatch::add_own_current(double amps) {
    if (spec_.storage != Storage::battery)
        return;
    // Modules in parallel share a pack's current in unknown parts, so their own is the better one.
    if (!std::exchange(has_own_current_, true) && resistance_.has_heard_current())
        resistance_ = {};
    add_battery_current(now_, amps);
}

void ModuleWatch::add_current(double time, double amps) {
    if (spec_.storage != Storage::battery)
        amps_.add(time, amps);
    else if (!has_own_current_)
        add_battery_current(time, amps);
}

void ModuleWatch::add_battery_current(double time, double amps) {
    resistance_.add_current(time, amps);
    carries_current_ = std::abs(amps) >= resting_amps;
    if (carries_current_)
        rest_.interrupt();
}

void ModuleWatch::set_balancing(bool is_balancing) {
    is_balancing_ = is_balancing;
    if (is_balancing)
        note_transfer();
}

void ModuleWatch::note_transfer() {
    has_balanced_ = true;
    rest_.interrupt();
}

void ModuleWatch::note_level(double time, double volts, double step) {
    rest_.note_level(time, volts, step);
    const double turn = turning_share * std::max(peak_, spec_.rated_volts.value_or(0));
    if (peak_ - trough_ > turn && volts - trough_ > turn)
        end_episode();
    if (volts > peak_)
        peak_ = trough_ = volts;
    trough_ = std::min(trough_, volts);
}

void ModuleWatch::interrupt() {
    end_sweep();
    end_episode();
    rest_.interrupt();
    resistance_.interrupt();
}

void ModuleWatch::end_episode() {
    peak_ = trough_ = 0;
    if (spec_.storage == Storage::battery)
        return;
    if (!spec_.rated_volts)
        reconsider();
    auto discharge = measure_discharge(recording(), current());
    discharges_ += discharge.has_figure() ? 1U : 0U;
    if (merit(discharge) >= merit(best_))
        best_ = std::move(discharge);
    for (auto& trace : traces_)
        trace.clear();
    amps_.clear();
}

Resolution ModuleWatch::resolution_of(std::size_t channel) const {
    if (channel == total || has_taps_)
        return {spec_.volts_step};
    return {spec_.cell_step, channel == sum_of_cells ? cells_ : 1.0};
}

Recording ModuleWatch::recording() const {
    const auto voltage_of = [this](std::size_t channel) {
        return Voltage{channel < traces_.size() ? traces_[channel].samples() : Samples{},
                       resolution_of(channel)};
    };
    // The cells are finer, unless hardly any of their sweeps came whole.
    constexpr double rarest_sweeps = 1.0 / 20;
    const bool cells_suffice =
        readings_in(traces_[sum_of_cells].samples()) > rarest_sweeps * readings_in(traces_[total].samples());
    Recording recording{voltage_of(cells_suffice ? sum_of_cells : total), {}, has_taps_, spec_.rated_volts};
    for (unsigned part = 0; part < (has_taps_ ? tap_count : cells_); ++part)
        recording.parts.push_back(voltage_of(first_part + part));
    if (has_taps_)
        recording.parts.push_back(voltage_of(total));
    return recording;
}

CurrentSource ModuleWatch::current() const {
    if (supply_.stated_amps)
        return *supply_.stated_amps;
    if (!supply_.file.empty())
        return SensedCurrent{supply_.file, supply_.step, supply_.log_start};
    return supply_.is_sensed ? CurrentSource{SensedCurrent{amps_.samples(), supply_.step}} : CurrentSource{};
}

void ModuleWatch::assess_resistance(Assessment& assessment) const {
    auto& figures = assessment.resistance;
    const double amps_step = has_own_current_ ? spec_.amps_step : supply_.step;
    const auto slope_of = [&](std::size_t channel, Pairing pairing) {
        return resistance_.fit(channel, pairing).slope(resolution_of(channel), amps_step);
    };
    const auto channel = slope_of(sum_of_cells, Pairing::all) ? sum_of_cells : total;
    const auto of_all = slope_of(channel, Pairing::all);
    const auto of_sure = slope_of(channel, Pairing::sure);
    const bool is_sure =
        of_all && of_sure && of_sure->error < std::min(sure_error * std::abs(of_sure->value), of_all->error);
    const auto pairing = is_sure ? Pairing::sure : Pairing::all;
    const auto slope = slope_of(channel, pairing);
    // A shunt may be wired either way.
    const double sign = slope && slope->value < 0 && !has_own_current_ ? -1 : 1;
    if (!resistance_.has_heard_current()) {
        figures.reason = "no current was heard; a battery needs its own, or another device's with --current";
    } else if (!slope) {
        figures.reason = "the load did not change";
    } else if (slope->error >= vaguest_resistance * sign * slope->value) {
        figures.reason = "the load changed too little to show in the voltage";
    } else {
        figures.whole = *slope * sign;
        assessment.resistance_plot = resistance_.fit(channel, pairing).plot_data();
        for (unsigned cell = 0; cell < cells_; ++cell) {
            const auto own = slope_of(first_part + cell, pairing);
            figures.parts.push_back(own && (*own * sign).least() > 0 ? std::optional{*own * sign}
                                                                     : std::nullopt);
        }
    }
    assessment.weak = resistive_parts(figures);
}

void ModuleWatch::assess_rest(Assessment& assessment) const {
    const auto& rest = rest_.longest();
    const auto drift_of = [&](std::size_t channel) {
        return rest ? rest->drift(channel, resolution_of(channel)) : std::nullopt;
    };
    auto& figures = assessment.drift;
    const auto channel = drift_of(sum_of_cells) ? sum_of_cells : total;
    figures.whole = drift_of(channel);
    if (!figures.whole) {
        figures.reason = text("there is no rest of {} min{}", RestWatch::shortest / 60,
                              has_balanced_ ? " without balancing" : "");
        return;
    }
    if (spec_.storage == Storage::capacitor)
        figures.reason = fault_of_rest(rest->volts, *figures.whole, spec_.rated_volts);
    if (!figures.reason.empty()) {
        figures.whole.reset();
        return;
    }
    for (std::size_t part = 0; part < assessment.part_count; ++part)
        figures.parts.push_back(drift_of(has_taps_ && part == tap_count ? total : first_part + part));
    if (has_taps_)
        figures.parts = between_taps(figures.parts);
    assessment.rest_start = rest->start;
    assessment.rest_end = rest->end;
    assessment.rest_plot = rest->plot_data(channel);
    const double part_volts =
        rest->channels[channel].front().value / std::max(static_cast<double>(assessment.part_count), 1.0);
    assessment.leaking = leaking_parts(figures, best_.capacitance, part_volts);
}

Assessment ModuleWatch::conclude() {
    reconsider();
    interrupt();
    Assessment assessment{{},   spec_.storage,    has_taps_, has_taps_ ? tap_count + 1 : cells_,
                          now_, spec_.rated_volts};
    if (spec_.storage == Storage::battery) {
        assess_resistance(assessment);
    } else {
        assessment.discharge = best_;
        assessment.discharges = discharges_;
        assessment.weak = weak_parts(best_.capacitance, best_.esr);
    }
    assess_rest(assessment);
    return assessment;
}

} // namespace canvolt::health
