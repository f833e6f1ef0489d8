#include "canvolt/check/cell_audit.hpp"

#include "canvolt/support/rounding.hpp"
#include "canvolt/support/text.hpp"

#include <utility>

namespace canvolt {
namespace {

/// A device sends all frames of one sweep within this.
constexpr Duration one_sweep = 250ms;
/// Every family's modules have this many cells or more, and extremes of some cells would be a guess.
constexpr std::size_t fewest_cells = 4;
/// Where one mismatch may be a change of load, or a lost frame with the last cells.
constexpr int mismatches_in_a_row = 2;

bool is_simultaneous(Time total, Time sweep) {
    return total == no_time || sweep == no_time || std::chrono::abs(sweep - total) <= one_sweep;
}

} // namespace

void CellAudit::on_update(const Pack::Update& update) {
    auto& module = grown_to(modules_, update.device);
    auto& layout = grown_to(module.layouts, update.slot);
    const auto& record = update.record;
    if (update.has_new_keys && !record.fields().empty() && !update.family.traits().declared) {
        const auto* total = record.find("voltage_V");
        const bool has_tolerance = update.family.traits().cell_sum.tolerance.count > 0;
        layout = {index_in(record.fields().front().key, "cell"),
                  total != nullptr && has_tolerance
                      ? std::optional{static_cast<std::size_t>(total - record.fields().data())}
                      : std::nullopt,
                  record.find("tap_5_V") != nullptr, record.find("cell_max_V") != nullptr};
    }
    if (layout.first_cell > 0)
        note_cells(update, module, layout.first_cell);
    else if (layout.total && record.fields()[*layout.total].has_number())
        note_total(place_of(record), update.family.traits(), module,
                   {record.fields()[*layout.total].number().value(), record.time});
    if (!take_derived_)
        return;
    if (layout.has_last_tap)
        derive_from_taps(update);
    const auto highest = layout.has_extremes ? record.number("cell_max_V") : std::nullopt;
    if (const auto lowest = highest ? record.number("cell_min_V") : std::nullopt) {
        derived_.clear_fields();
        derived_.time = record.time;
        take_derived_(update.device, derived_.add_number(Key{"cell_spread", "V"},
                                                         {highest->count - lowest->count, highest->decimals}));
    }
}

void CellAudit::derive_from_taps(const Pack::Update& update) {
    Record taps;
    for (const auto& part : update.state.slots()) {
        // Only values of one sweep, since a module that is charging moves by volts between two.
        const bool is_own = &part == &update.state.slots()[update.slot];
        if (!is_own && (update.record.time != no_time && part.record.time < update.record.time - one_sweep))
            continue;
        for (const auto& field : part.record.fields()) {
            if (field.key.unit() == "V" && (is_own || update.record.find(field.key.view()) == nullptr))
                taps.add_copy(part.record, field);
        }
    }
    const auto own_fields = taps.fields().size();
    add_derived(taps, update.family.traits());
    derived_.clear_fields();
    derived_.time = update.record.time;
    for (const auto& field : taps.fields().subspan(own_fields))
        derived_.add_copy(taps, field);
    take_derived_(update.device, derived_);
}

void CellAudit::note_cells(const Pack::Update& update, Module& module, unsigned first) {
    const auto& traits = update.family.traits();
    if (first == 1) {
        close_sweep(place_of(update.record), traits, update.device);
        module.cells.clear();
        module.sweep_start = update.record.time;
        module.is_unbroken = true;
        ++module.sweeps;
    }
    module.is_unbroken = module.is_unbroken && first == module.cells.size() + 1;
    module.highest_cell = std::max(module.highest_cell, first + update.record.fields().size() - 1);
    for (const auto& field : update.record.fields()) {
        module.is_unbroken = module.is_unbroken && field.has_number();
        if (module.is_unbroken)
            module.cells.push_back(field.number());
    }
    // Once the number of cells is known, a sweep need not wait for the next.
    const auto known = traits.cell_sum.cells > 0 ? traits.cell_sum.cells
                       : module.sweeps > 2       ? module.highest_cell
                                                 : 0;
    if (module.cells.size() == known)
        close_sweep(place_of(update.record), traits, update.device);
}

void CellAudit::close_sweep(const Place& place, const Traits& traits, std::size_t device) {
    auto& module = modules_[device];
    if (!std::exchange(module.is_unbroken, false) ||
        module.cells.size() < std::max<std::size_t>({fewest_cells, traits.cell_sum.cells, module.highest_cell}))
        return;
    module.most_cells = std::max(module.most_cells, module.cells.size());
    if (take_derived_) {
        const auto [lowest, highest] = std::ranges::minmax(module.cells, {}, &Decimal::count);
        derived_.clear_fields();
        derived_.time = module.sweep_start;
        take_derived_(
            device, derived_.add_number(Key{"cell_max", "V"}, highest)
                        .add_number(Key{"cell_min", "V"}, lowest)
                        .add_number(Key{"cell_spread", "V"}, {highest.count - lowest.count, highest.decimals}));
    }
    if (traits.cell_sum.tolerance.count == 0)
        return;
    Decimal sum{0, module.cells.front().decimals};
    for (const auto cell : module.cells)
        sum.count += cell.count;
    module.sum = {sum.value(), module.sweep_start};
    if (module.total && is_simultaneous(module.total->time, module.sweep_start))
        compare(place, traits, module, module.total->volts, module.total->volts,
                traits.cell_sum.cells > 0 ? 1 : mismatches_in_a_row);
}

void CellAudit::note_total(const Place& place, const Traits& traits, Module& module, Sample total) {
    // The voltage may have moved since, but not past both the total before the sweep and the one after.
    if (module.sum && module.total)
        compare(place, traits, module, std::min(module.total->volts, total.volts),
                std::max(module.total->volts, total.volts), mismatches_in_a_row);
    module.total = total;
}

void CellAudit::compare(const Place& place, const Traits& traits, Module& module, double lowest, double highest,
                        int times) {
    const auto [sum, time] = *std::exchange(module.sum, std::nullopt);
    const double total = std::clamp(sum, lowest, highest);
    const auto tolerance = traits.cell_sum.tolerance;
    module.mismatches = std::abs(sum - total) > tolerance.value() ? module.mismatches + 1 : 0;
    if (module.mismatches != times)
        return;
    if (auto* finding =
            findings_.add(place, "cell_sum", "cell_sum",
                          text("its cells sum to {:.2f} V, and its total is {:g} V", sum, total), time))
        finding->details.add_number("value", {rounded(100 * std::abs(sum - total)), 2})
            .add_number("limit", tolerance);
}

void CellAudit::judge(const Place& place, std::span<const DeviceInfo> everyone) {
    const auto index = pack_.index_of(place);
    if (!index)
        return;
    const auto& traits = pack_.families().named(place.second.family).traits();
    close_sweep(place, traits, *index);
    if (const auto* finder = pack_.scale_finder_of(place);
        finder != nullptr && finder->mismatch(place.second.address))
        findings_.add(place, "cell_sum", "cell_sum", "its voltage fits no way of connecting its modules' cells",
                      *finder->mismatch(place.second.address));
    // A BMS takes modules of one type.
    auto expected = modules_[*index].highest_cell;
    for (const auto& other : everyone) {
        const auto other_index = pack_.index_of(place_of(other));
        if (other_index && is_part(pack_, place.second) && whole_of(place_of(other)) == whole_of(place))
            expected = std::max(expected, modules_[*other_index].highest_cell);
    }
    if (const auto& own = modules_[*index]; traits.nested && own.sweeps >= 3 && own.most_cells < expected)
        findings_.add(place, "absent cells", "no_data",
                      text("its cells message never had all {} cells", expected), no_time);
}

} // namespace canvolt
