#include "canvolt/check/values/tap_audit.hpp"

#include "canvolt/support/text.hpp"

#include <cmath>
#include <utility>

namespace canvolt {
namespace {

/// Volts. The sections of an empty module can be reversed by a little.
constexpr double most_above_total = 2;
/// A pulse of the load can fall between two totals, but hardly this often in a row.
constexpr int stray_taps_in_a_row = 3;
/// Volts. An Ioxus module gives one code for 96, 112 and 128 V, and the highest of these allows the most.
constexpr double assumed_rating = 128;

/// Whether a tap can be at `volts` while the total is somewhere from `lowest` to `highest`.
bool fits_total(const Traits& traits, double widest_spread, unsigned tap, double volts, double lowest,
                double highest) {
    const double sections = traits.taps + 1;
    if (volts > highest + most_above_total)
        return false;
    // It is furthest from its share when all sections below it are at one extreme, and the rest at the other.
    const double share = tap / sections;
    const double furthest = share * (sections - tap) * widest_spread;
    return volts >= share * lowest - furthest && volts <= share * highest + furthest;
}

} // namespace

TapAudit::Layout TapAudit::layout_of(const Record& record, unsigned taps) {
    Layout layout;
    layout.has_own_sections = record.find(keys::peak_delta) != nullptr;
    for (std::size_t index = 0; const auto& field : record.fields()) {
        if (const auto tap = index_in(field.key, keys::tap_stem);
            tap >= 1 && tap <= taps && field.key.unit() == "V")
            layout.field_of_tap.emplace_back(tap, index);
        else if (field.key == Key{keys::voltage})
            layout.total = index;
        ++index;
    }
    return layout;
}

void TapAudit::take(const Pack::Update& update) {
    slots_.choose(update, update.family.traits().taps > 0);
    if (update.family.traits().taps == 0)
        return;
    auto& module = grown_to(modules_, update.device);
    auto& layout = grown_to(module.layouts, update.slot);
    const auto fields = update.record.fields();
    if (update.has_new_keys) {
        layout = layout_of(update.record, update.family.traits().taps);
        module.taps.resize(update.family.traits().taps);
    }
    if (layout.has_own_sections)
        note_own_sections(update);
    for (const auto& [tap, index] : layout.field_of_tap) {
        auto& known = module.taps.at(tap - 1);
        known.volts = fields[index].has_number() ? std::optional{fields[index].number()} : std::nullopt;
        known.time = update.record.time;
    }
    if (layout.total && fields[*layout.total].has_number())
        note_total(update, module, fields[*layout.total].number().value());
}

/// The most volts by which the sections of a module with sound wires differ. Ioxus states no such figure, so it
/// is half of a section's rated voltage there. That is about what Maxwell's figure comes to.
double TapAudit::widest_spread_of(const Pack::Update& update) const {
    const auto& traits = update.family.traits();
    if (traits.widest_tap_spread.count > 0)
        return traits.widest_tap_spread.value();
    const auto reading = pack_.reading_of({.device = update.record.device, .bus = update.record.bus});
    return update.family.rated_voltage(reading).value_or(assumed_rating) / (traits.taps + 1) / 2;
}

void TapAudit::note_total(const Pack::Update& update, Module& module, double total) {
    const auto before = std::exchange(module.total, total).value_or(total);
    for (unsigned number = 1; number <= module.taps.size(); ++number) {
        auto& tap = module.taps.at(number - 1);
        const auto volts = std::exchange(tap.volts, std::nullopt);
        if (!volts)
            continue;
        if (module.widest_spread == 0)
            module.widest_spread = widest_spread_of(update);
        const bool fits = fits_total(update.family.traits(), module.widest_spread, number, volts->value(),
                                     std::min(before, total), std::max(before, total));
        tap.mismatches = fits ? 0 : std::min(tap.mismatches + 1, stray_taps_in_a_row + 1);
        if (tap.mismatches != stray_taps_in_a_row)
            continue;
        if (auto* finding = findings_.add(place_of(update.record), "taps", "cell_sum",
                                          text("its tap {} is at {} V, which does not fit its total of {:g} V",
                                               number, to_string(*volts), total),
                                          tap.time))
            finding->details.add_text("key", Key{keys::tap_stem, number, "V"}.view())
                .add_number("value", *volts);
    }
}

/// The device computes these from one measurement, so they count at once.
void TapAudit::note_own_sections(const Pack::Update& update) {
    using enum ValueHistory::Derived;
    for (const auto& [derived, own] :
         {std::pair{tap_max, keys::delta_max}, {tap_min, keys::delta_min}, {tap_spread, keys::peak_delta}}) {
        if (const auto volts =
                history_.wants(update.device, derived) ? update.record.number(own) : std::nullopt)
            history_.add(update.device, derived, TimedValue{*volts, update.record.time});
    }
}

void TapAudit::on_taps(const Pack::Update& update, const TapAligner& taps) {
    using enum ValueHistory::Derived;
    const auto is_wanted = [&](ValueHistory::Derived key) { return history_.wants(update.device, key); };
    if (update.device >= modules_.size() ||
        std::ranges::none_of(std::array{tap_max, tap_min, tap_spread}, is_wanted))
        return;
    const auto time = update.record.time;
    const auto sections = taps.sections().value_or(Sections{});
    const auto certain = sections.rounded(taps.sections_under_any_load().spread());
    const auto counts = taps.counts_of(sections);
    const auto lasting = modules_[update.device].spread.take(counts, certain, time);
    history_.add_lower_bound(update.device, tap_spread, {certain, time});
    // If only a part of the spread has lasted, the extremes move towards the mean by the same share.
    const auto whole = sections.rounded(sections.spread()).count;
    const double share = lasting < whole ? static_cast<double>(lasting) / static_cast<double>(whole) : 1;
    for (const auto& [key, volts] : {std::pair{tap_max, sections.highest}, {tap_min, sections.lowest}})
        history_.add(update.device, key,
                     TimedValue{sections.rounded(std::lerp(sections.mean, volts, share)), time});
}

void TapAudit::finish() {
    for (std::size_t device = 0; device < modules_.size(); ++device)
        history_.add(device, ValueHistory::Derived::tap_spread, modules_[device].spread.range());
}

} // namespace canvolt
