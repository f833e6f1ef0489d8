#include "canvolt/check/tap_audit.hpp"

#include "canvolt/support/text.hpp"

#include <utility>

namespace canvolt {
namespace {

constexpr double sections = tap_count + 1;
/// Volts. The sections of an empty module can be reversed by a little.
constexpr double most_above_total = 2;
/// A pulse of the load can fall between two totals, but hardly this often in a row.
constexpr int stray_taps_in_a_row = 3;

/// Whether a tap can be at `volts` while the total is somewhere from `lowest` to `highest`.
bool fits_total(unsigned tap, double volts, double lowest, double highest, double widest_spread) {
    if (volts > highest + most_above_total)
        return false;
    // It is furthest from its share when all sections below it are at one extreme, and the rest at the other.
    const double share = tap / sections;
    const double furthest = share * (sections - tap) * widest_spread;
    return widest_spread == 0 || (volts >= share * lowest - furthest && volts <= share * highest + furthest);
}

} // namespace

TapAudit::Layout TapAudit::layout_of(const Record& record) {
    Layout layout;
    for (std::size_t index = 0; const auto& field : record.fields()) {
        if (const auto tap = index_in(field.key, "tap");
            tap >= 1 && tap <= tap_count && field.key.unit() == "V")
            layout.field_of_tap.emplace_back(tap, index);
        else if (field.key == "voltage_V")
            layout.total = index;
        ++index;
    }
    return layout;
}

void TapAudit::on_update(const Pack::Update& update) {
    if (update.family.traits().storage != Storage::capacitor)
        return;
    auto& module = grown_to(modules_, update.device);
    auto& layout = grown_to(module.layouts, update.slot);
    const auto fields = update.record.fields();
    if (update.has_new_keys)
        layout = layout_of(update.record);
    for (const auto& [tap, index] : layout.field_of_tap) {
        auto& known = module.by_tap.at(tap - 1);
        known.volts = fields[index].has_number() ? std::optional{fields[index].number()} : std::nullopt;
        known.time = update.record.time;
    }
    if (layout.total && fields[*layout.total].has_number())
        note_total(update, module, fields[*layout.total].number().value());
}

void TapAudit::note_total(const Pack::Update& update, Module& module, double total) {
    const auto before = std::exchange(module.total, total).value_or(total);
    const auto widest_spread = update.family.traits().widest_tap_spread.value();
    for (unsigned number = 1; number <= tap_count; ++number) {
        auto& tap = module.by_tap.at(number - 1);
        const auto volts = std::exchange(tap.volts, std::nullopt);
        if (!volts)
            continue;
        const bool fits =
            fits_total(number, volts->value(), std::min(before, total), std::max(before, total), widest_spread);
        tap.mismatches = fits ? 0 : std::min(tap.mismatches + 1, stray_taps_in_a_row + 1);
        if (tap.mismatches != stray_taps_in_a_row)
            continue;
        if (auto* finding = findings_.add(place_of(update.record), "taps", "cell_sum",
                                          text("its tap {} is at {} V, which does not fit its total of {:g} V",
                                               number, to_string(*volts), total),
                                          tap.time))
            finding->details.add_text("key", Key{"tap", number, "V"}.view()).add_number("value", *volts);
    }
}

} // namespace canvolt
