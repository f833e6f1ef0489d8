#include "canvolt/health/module_watch.hpp"

#include "canvolt/support/text.hpp"

#include <cmath>
#include <utility>

namespace canvolt::health {
namespace {

/// A rise by this share of the voltage, after a fall as large, is a new charge. A rebound is smaller.
constexpr double turning_share = 0.1;
/// Seconds. Frames overtake each other by less; a longer way back is a clock that was set, or another log.
constexpr double longest_reordering = 1;
/// Below this a battery rests. A module's own sensor can read that much at zero.
constexpr double resting_amps = 1;
/// The sure pairs are used alone if they give a battery's resistance to within this share. Otherwise they are
/// too few, and can agree with each other by chance.
constexpr double sure_error = 0.1;
/// A resistance with a larger relative error is not given. Valence's currents, 3.4 s apart, leave 40 %.
constexpr double vaguest_resistance = 2.0 / 3;
/// A module's voltage and its current each decide a figure alone, so they keep more samples than a cell does.
constexpr std::size_t main_capacity = 4096;
/// Cells that sum to less of the module's voltage are not all of its cells. A DBC file may describe only some.
constexpr double least_share_of_total = 0.8;
/// A fall by this share of the voltage, under a positive current, shows that the current's sign is reversed.
constexpr double least_telling_fall = 0.002;

constexpr const char* no_battery_current =
    "no current was heard; a battery needs its own, or another device's with --current";

double readings_in(Samples samples) {
    double count = 0;
    for (const auto& sample : samples)
        count += sample.weight;
    return count;
}

/// More figures are better, and capacitance is better than resistance. Of two without figures, the deeper has
/// the more useful reason.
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
      traces_(first_part, Trace{main_capacity}), amps_{main_capacity}, meter_{!supply.is_from_table &&
                                                                              supply.file == nullptr} {
    if (spec_.storage == Storage::battery && supply.file != nullptr)
        file_shift_ = shift_by_overlap({supply.file, supply.log_start});
}

void ModuleWatch::update_spec() {
    // An Ioxus module states its rating once. The pack's reading may have dropped it since.
    if (const auto latest = ask_spec_(); latest.rated_volts || !spec_.rated_volts)
        spec_ = latest;
}

void ModuleWatch::advance(double time) {
    if (time < now_ - longest_reordering)
        interrupt();
    now_ = time;
    if (file_shift_ && !has_own_current_)
        count_file_current();
}

/// The file's clock is too uncertain for a resistance, but not for the charge.
void ModuleWatch::count_file_current() {
    const auto amps = supply_.file->amps.samples();
    for (; file_place_ < amps.size() && amps[file_place_].at + file_shift_->seconds.value <= now_;
         ++file_place_) {
        const double time = amps[file_place_].at + file_shift_->seconds.value;
        if (time >= supply_.log_start)
            meter_.add_current(time, amps[file_place_].value);
    }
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
        update_spec();
    note_level(now_, volts, spec_.volts_step);
    last_total_ = volts;
    meter_.add_voltage(now_, volts);
    add(total, now_, volts);
}

void ModuleWatch::add_cell(unsigned number, double volts) {
    cells_ = std::max(cells_, number);
    has_cells_ = true;
    add(first_part + number - 1, now_, volts);
}

void ModuleWatch::add_sweep(double time, double volts) {
    if (!has_total_) {
        note_level(time, volts, spec_.cell_step);
        meter_.add_voltage(time, volts);
    }
    if (!has_total_ || volts >= least_share_of_total * last_total_)
        add(sum_of_cells, time, volts);
}

void ModuleWatch::add_tap(unsigned number, double volts) {
    taps_ = std::max({taps_, number, spec_.taps});
    add(first_part + number - 1, now_, volts);
}

void ModuleWatch::add_own_current(double amps) {
    // For a capacitor, --current wins. Batteries in parallel share a pack's current in unknown parts, so there
    // a module's own current wins.
    if (spec_.storage != Storage::battery &&
        (supply_.stated_amps || supply_.file != nullptr || supply_.is_sensed))
        return;
    if (!std::exchange(has_own_current_, true)) {
        update_spec();
        if (resistance_.has_heard_current())
            resistance_ = {};
        if (supply_.is_sensed || supply_.file != nullptr)
            meter_ = ThroughputMeter{true};
        file_shift_.reset();
    }
    use_current(now_, amps);
}

void ModuleWatch::add_current(double time, double amps) {
    if (!has_own_current_)
        use_current(time, amps);
}

void ModuleWatch::use_current(double time, double amps) {
    meter_.add_current(time, amps);
    if (spec_.storage != Storage::battery)
        return amps_.add(time, amps);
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
    meter_.interrupt();
    end_episode();
    rest_.interrupt();
    resistance_.interrupt();
}

void ModuleWatch::end_episode() {
    peak_ = trough_ = 0;
    if (spec_.storage == Storage::battery)
        return;
    if (!spec_.rated_volts)
        update_spec();
    auto discharge = measure_discharge(recording(), current());
    discharges_ += discharge.has_figure() ? 1U : 0U;
    if (merit(discharge) >= merit(best_))
        best_ = std::move(discharge);
    for (auto& trace : traces_)
        trace.clear();
    amps_.clear();
}

Resolution ModuleWatch::resolution_of(std::size_t channel) const {
    if (channel == total || taps_ > 0)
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
    Recording recording{
        voltage_of(cells_suffice ? sum_of_cells : total), {}, taps_ > 0, spec_.rated_volts, spec_.time_error};
    for (unsigned part = 0; part < (taps_ > 0 ? taps_ : cells_); ++part)
        recording.parts.push_back(voltage_of(first_part + part));
    if (taps_ > 0)
        recording.parts.push_back(voltage_of(total));
    return recording;
}

CurrentSource ModuleWatch::current() const {
    if (supply_.stated_amps)
        return *supply_.stated_amps;
    if (supply_.file != nullptr)
        return FileAndLog{supply_.file, supply_.log_start};
    if (supply_.is_sensed || has_own_current_)
        return SensedCurrent{amps_.samples(), amps_step()};
    return {};
}

std::optional<Estimate> ModuleWatch::slope_of(std::size_t channel, Pairing pairing) const {
    return resistance_.fit(channel, pairing).slope(resolution_of(channel), amps_step());
}

/// The channel and the pairs that give a battery's resistance best.
std::pair<std::size_t, Pairing> ModuleWatch::resistance_basis() const {
    const auto channel = slope_of(sum_of_cells, Pairing::all) ? sum_of_cells : total;
    const auto of_all = slope_of(channel, Pairing::all);
    const auto of_sure = slope_of(channel, Pairing::sure);
    const bool is_sure =
        of_all && of_sure && of_sure->error < std::min(sure_error * std::abs(of_sure->value), of_all->error);
    return {channel, is_sure ? Pairing::sure : Pairing::all};
}

void ModuleWatch::assess_resistance(Assessment& assessment) const {
    auto& figures = assessment.resistance;
    const auto [channel, pairing] = resistance_basis();
    const auto slope = slope_of(channel, pairing);
    // A shunt may be wired either way, and a DBC file may count a discharge as positive.
    const double sign = slope && slope->value < 0 ? -1 : 1;
    if (!resistance_.has_heard_current()) {
        figures.reason = no_battery_current;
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

void ModuleWatch::assess_throughput(Assessment& assessment) const {
    const double volts_step = resolution_of(has_total_ ? total : sum_of_cells).whole_step();
    // A charge raises the voltage. But a battery's also rises under a light load after a heavy one, so only its
    // resistance can overrule the sign of its own current.
    const bool is_battery = spec_.storage == Storage::battery;
    const auto [channel, pairing] = resistance_basis();
    const double least_fall = std::max(2 * volts_step, least_telling_fall * std::abs(last_total_));
    const bool falls = meter_.rise_with_current() < -least_fall;
    // A capacitor's discharge, when it is fitted like a battery's, can give a negative resistance.
    const bool is_reversed =
        assessment.resistance.whole
            ? slope_of(channel, pairing).value_or(Estimate{}).value < 0 && (spec_.is_storage_known || falls)
            : !(is_battery && has_own_current_) && falls;
    assessment.throughput =
        meter_.result({amps_step(), volts_step, file_shift_ ? file_shift_->seconds.error : 0}, is_reversed);
    if (assessment.throughput && is_reversed && is_battery)
        assessment.notes.emplace_back(
            "its voltage falls while the current is positive, so that is taken as a discharge");
    if (assessment.throughput && file_shift_)
        assessment.current_shift = file_shift_;
    if (!assessment.throughput && is_battery) {
        const Results absent{.reason = supply_.file != nullptr
                                           ? "the current's file does not cover the log's time"
                                           : no_battery_current};
        assessment.throughput = Throughput{absent, absent, absent, absent};
    }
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
        figures.parts.push_back(drift_of(taps_ > 0 && part == taps_ ? total : first_part + part));
    if (taps_ > 0)
        figures.parts = between_taps(figures.parts);
    assessment.rest_start = rest->start;
    assessment.rest_end = rest->end;
    assessment.rest_plot = rest->plot_data(channel);
    const double part_volts =
        rest->channels[channel].front().value / std::max(static_cast<double>(assessment.part_count), 1.0);
    assessment.leaking = leaking_parts(figures, best_.capacitance, part_volts);
}

Assessment ModuleWatch::conclude() {
    update_spec();
    interrupt();
    Assessment assessment{{},   spec_.storage,    taps_ > 0, taps_ > 0 ? taps_ + 1 : cells_,
                          now_, spec_.rated_volts};
    if (spec_.storage == Storage::battery) {
        assess_resistance(assessment);
    } else {
        assessment.discharge = best_;
        assessment.current_shift = best_.current_shift;
        assessment.discharges = discharges_;
        assessment.weak = weak_parts(best_.capacitance, best_.esr);
    }
    assess_throughput(assessment);
    assess_rest(assessment);
    return assessment;
}

} // namespace canvolt::health
