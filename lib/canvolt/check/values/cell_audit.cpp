#include "canvolt/check/values/cell_audit.hpp"

#include "canvolt/support/text.hpp"

#include <cmath>
#include <utility>

namespace canvolt {
namespace {

using Derived = ValueHistory::Derived;

/// A total and a sweep this close together belong to one round. A load of 300 A moves a SECH module by 0.25 V
/// in this time, unless it steps.
constexpr Duration one_round = 50ms;
/// A step of the load between the cells and the total spoils one sweep, and two steps in a row spoil two.
constexpr int lasting_mismatch = 3;
/// A monitor may need a moment to start measuring while its module is being charged past the threshold.
constexpr Duration time_to_start_measuring = 2s;

bool is_one_round(Time one, Time other) {
    return std::chrono::abs(one - other) <= one_round;
}

} // namespace

CellAudit::Layout CellAudit::layout_of(const Record& record) {
    const auto index_of = [&record](std::string_view key) {
        const auto found = std::ranges::find(record.fields(), Key{key}, &Field::key);
        return found == record.fields().end()
                   ? std::nullopt
                   : std::optional{static_cast<std::size_t>(found - record.fields().begin())};
    };
    return {index_of(keys::voltage), index_of(keys::cells_measured), index_of(keys::cell_max),
            index_of(keys::cell_min)};
}

void CellAudit::take(const Pack::Update& update) {
    auto& module = grown_to(modules_, update.device);
    const auto& record = update.record;
    if (update.has_new_keys) {
        const auto& found = grown_to(module.layouts, update.slot) = layout_of(record);
        slots_.choose(update, found.total || found.cell_max);
    }
    const auto& layout = module.layouts[update.slot];
    const auto number_at = [&record](std::optional<std::size_t> index) {
        return index && record.fields()[*index].has_number() ? std::optional{record.fields()[*index].number()}
                                                             : std::nullopt;
    };
    if (const auto total = number_at(layout.total)) {
        if (layout.is_measuring)
            note_measuring(update, module, record.fields()[*layout.is_measuring].count != 0, *total);
        if (update.family.traits().cell_sum.tolerance.count > 0)
            note_total(update.family.traits(), module, {total->value(), update.time, record.time});
    }
    if (const auto highest = number_at(layout.cell_max)) {
        if (const auto lowest = number_at(layout.cell_min))
            history_.add(update.device, Derived::cell_spread,
                         TimedValue{{highest->count - lowest->count, highest->decimals}, record.time});
    }
}

/// A SECH module does not measure its cells below 30 V. That is by design, and anywhere else it is a fault.
void CellAudit::note_measuring(const Pack::Update& update, Module& module, bool is_measuring, Decimal total) {
    const auto& traits = update.family.traits();
    const double threshold = traits.cells_measured_above.value();
    if (!is_measuring) {
        module.was_unmeasured = true;
        history_.add_unmeasured_mean(
            update.device, {{std::llround(1000 * total.value() / std::max(traits.cell_sum.cells, 1U)), 3},
                            update.record.time});
    }
    auto& [start, reports] = module.unmeasured;
    if (is_measuring || total.value() <= threshold + traits.cell_sum.tolerance.value()) {
        reports = 0;
        return;
    }
    if (reports++ == 0)
        start = {total.value(), update.time, update.record.time};
    const bool has_had_time =
        update.time - start.time >= time_to_start_measuring || start.volts > 2 * threshold;
    const auto place = place_of(update.record);
    if (reports < 3 || !has_had_time || findings_.has(place, "unmeasured"))
        return;
    findings_
        .add(place, "unmeasured", "no_data",
             text("it did not measure its cells at {:g} V, although it should above {:g} V", start.volts,
                  threshold),
             start.logged)
        ->details.add_text("key", keys::cells_measured)
        .add_boolean("value", false);
}

void CellAudit::note_extremes(const Pack::Sweep& sweep, Module& module, int decimals) {
    const auto time = sweep.record.time;
    const auto [lowest, highest] = std::ranges::minmax(counts_);
    history_.add(sweep.device, Derived::cell_max, TimedValue{{highest, decimals}, time});
    history_.add(sweep.device, Derived::cell_min, TimedValue{{lowest, decimals}, time});
    if (!history_.wants(sweep.device, Derived::cell_spread))
        return;
    // The cells of one frame were measured together.
    Decimal within_a_frame{0, decimals};
    for (std::size_t first = 0, cell = 1; cell < counts_.size(); ++cell) {
        first = sweep.slots[cell] == sweep.slots[first] ? first : cell;
        for (auto other = first; other < cell; ++other)
            within_a_frame.count = std::max(within_a_frame.count, std::abs(counts_[cell] - counts_[other]));
    }
    module.spread.take(counts_, within_a_frame, time);
    history_.add_lower_bound(sweep.device, Derived::cell_spread, {within_a_frame, time});
}

void CellAudit::on_sweep(const Pack::Sweep& sweep) {
    // A sweep that began before this audit did is of a device that it has not heard of yet.
    if (sweep.device >= modules_.size())
        return;
    auto& module = modules_[sweep.device];
    Decimal sum;
    counts_.clear();
    for (const auto& cell : sweep.cells) {
        // A built-in family says why a cell has no value, and that is judged elsewhere. A DBC file does not.
        if (!cell.volts && sweep.family.traits().declared) {
            module.was_unmeasured = true;
            history_.note_cell_without_value(sweep.device, sweep.record.time);
        }
        if (!cell.volts)
            return;
        sum = {sum.count + counts_.emplace_back(cell.volts->count), cell.volts->decimals};
    }
    module.most_cells = std::max(module.most_cells, sweep.cells.size());
    note_extremes(sweep, module, sum.decimals);
    const auto& traits = sweep.family.traits();
    if (traits.cell_sum.tolerance.count == 0)
        return;
    module.sum = {sum.value(), sweep.cells.front().time, sweep.record.time};
    if (module.total && is_one_round(module.total->time, module.sum->time))
        compare(traits, module, module.total->volts, module.total->volts);
}

void CellAudit::note_total(const Traits& traits, Module& module, Voltage total) {
    const auto before = std::exchange(module.total, total).value_or(total);
    module.has_total_moved =
        module.has_total_moved || std::abs(total.volts - before.volts) > traits.cell_sum.tolerance.value() / 4;
    // The voltage may have moved since the sweep, but not past both the total before it and the one after.
    if (module.sum)
        compare(traits, module, is_one_round(module.sum->time, total.time) ? total.volts : before.volts,
                total.volts);
}

void CellAudit::Swings::note(double difference, double least) {
    std::shift_left(recent.begin(), recent.end(), 1);
    recent.back() = difference;
    const auto [lowest, highest] = std::ranges::minmax(recent);
    furthest = {std::max(furthest[0], -difference), std::max(furthest[1], difference)};
    furthest_lasting = {std::max(furthest_lasting[0], -highest), std::max(furthest_lasting[1], lowest)};
    if (std::abs(difference) <= least) {
        run = 0;
        return;
    }
    const bool has_reversed = std::exchange(was_above, difference > 0) != (difference > 0);
    reversals += has_reversed && longest != std::array{0, 0} ? 1 : 0;
    run = has_reversed ? 1 : run + 1;
    auto& side = longest.at(was_above ? 1 : 0);
    side = std::max(side, run);
}

bool CellAudit::Swings::is_lopsided(double tolerance) const {
    return furthest_lasting[0] > furthest[1] + tolerance || furthest_lasting[1] > furthest[0] + tolerance;
}

/// Holds the waiting sum against the range between two totals.
void CellAudit::compare(const Traits& traits, Module& module, double one_total, double other_total) {
    const auto sum = std::exchange(module.sum, std::nullopt).value_or(Voltage{});
    const double total =
        std::clamp(sum.volts, std::min(one_total, other_total), std::max(one_total, other_total));
    module.compared = std::min(module.compared + 1, lasting_mismatch);
    module.sums.note(sum.volts);
    module.totals.note(total);
    module.swings.note(sum.volts - total, traits.cell_sum.tolerance.value() / 2);
    auto& current = module.current;
    if (std::abs(sum.volts - total) <= traits.cell_sum.tolerance.value()) {
        current.sweeps = 0;
        return;
    }
    const bool is_above = sum.volts > total;
    if (current.sweeps == 0 || is_above != (current.sum.volts > current.total))
        current = {0, sum, total};
    ++current.sweeps;
    if (current.sweeps > module.longest.sweeps)
        module.longest = current;
}

/// Ripple puts the sum above the total and below it in turn. A fault keeps it to one side.
bool CellAudit::shows_ripple(const Module& module, double tolerance) {
    const auto& worst = module.longest;
    const auto other_side = module.swings.longest.at(worst.sum.volts > worst.total ? 0 : 1);
    // Ripple that is nearly in time with the frames may change sides only once in a run. So does a value that
    // is stuck while the module is discharged, but ripple moves the sum and the total alike.
    const double sums = module.sums.width();
    const double totals = module.totals.width();
    const bool is_slow_beat =
        other_side >= lasting_mismatch && 3 * std::min(sums, totals) > std::max(sums, totals);
    return (module.swings.reversals >= 2 || is_slow_beat) && !module.swings.is_lopsided(tolerance) &&
           worst.sweeps <= 2 * other_side + 1;
}

void CellAudit::judge_sum(const Place& place, const Traits& traits, Module& module) {
    if (module.sum && module.total && !module.has_total_moved && module.compared == 0)
        compare(traits, module, module.total->volts, module.total->volts);
    const auto& worst = module.longest;
    const bool lasts =
        worst.sweeps >= lasting_mismatch && !shows_ripple(module, traits.cell_sum.tolerance.value());
    // A short log at rest needs no third sweep, unless a lost frame may have hidden how many cells there are.
    const bool never_fits = module.compared < lasting_mismatch && worst.sweeps == module.compared &&
                            !module.has_total_moved && worst.sweeps >= (traits.cell_sum.cells > 0 ? 1 : 2);
    if (!lasts && !never_fits)
        return;
    if (auto* finding = findings_.add(
            place, "cell_sum", "cell_sum",
            text("its cells sum to {:.2f} V, and its total is {:g} V", worst.sum.volts, worst.total),
            worst.sum.logged))
        finding->details.add_number("value", {std::llround(100 * std::abs(worst.sum.volts - worst.total)), 2})
            .add_number("limit", traits.cell_sum.tolerance);
}

/// A BMS takes modules of one type, so each must have as many cells as any other.
void CellAudit::judge_cell_count(const Place& place, const Module& module,
                                 std::span<const DeviceInfo> everyone) {
    std::size_t expected = 0;
    for (const auto& other : everyone) {
        if (const auto* sweeps = pack_.sweeps_of(place_of(other));
            sweeps != nullptr && parent_of(place_of(other)) == parent_of(place))
            expected = std::max(expected, sweeps->cell_count());
    }
    if (pack_.sweeps_of(place)->sweeps_started() >= 3 && module.most_cells < expected)
        findings_.add(place, "absent cells", "no_data",
                      text("its cells message never had all {} cells", expected), no_time);
}

void CellAudit::judge(const Place& place, std::span<const DeviceInfo> everyone) {
    const auto index = pack_.index_of(place);
    if (!index)
        return;
    auto& module = grown_to(modules_, *index);
    const auto& state = *pack_.state_of(place);
    history_.add(*index, Derived::cell_spread, module.spread.range());
    judge_sum(place, state.traits(), module);
    if (const auto* finder = pack_.scale_finder_of(place)) {
        if (const auto time = finder->mismatch(place.second.address))
            findings_.add(place, "cell_sum", "cell_sum",
                          "its voltage does not fit its modules' cells, however they are connected", *time);
    }
    if (is_bms_module(pack_, place.second))
        judge_cell_count(place, module, everyone);
    if (module.was_unmeasured && !findings_.has(place, "unmeasured"))
        findings_.add_not_seen("the cells, while they were not being measured, of", place.second);
}

} // namespace canvolt
