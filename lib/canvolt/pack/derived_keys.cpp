#include "canvolt/pack/derived_keys.hpp"

#include "canvolt/support/text.hpp"

#include <algorithm>
#include <cmath>

namespace canvolt {
namespace {

/// Volts. Noise in two taps can move a section by this much from one frame to the next.
constexpr double noise_of_spread = 0.3;

void add_unless_there(Record& record, std::string_view name, std::optional<Decimal> volts) {
    if (record.find(name) != nullptr)
        return;
    const Key key{name.substr(0, name.rfind('_')), "V"};
    volts ? record.add_number(key, *volts) : record.add_null(key);
}

Decimal difference(Decimal high, Decimal low) {
    return {high.count - low.count, high.decimals};
}

bool agrees(std::span<const Decimal> steps, double spread) {
    const auto [lowest, highest] = std::ranges::minmax(steps, {}, &Decimal::count);
    return std::abs(difference(highest, lowest).value() - spread) <= noise_of_spread;
}

/// Empty unless all taps and the total are there in volts.
std::vector<Decimal> sections(const Record& merged, unsigned taps) {
    std::vector<Decimal> steps;
    std::int64_t below = 0;
    for (unsigned tap = 1; taps > 0 && tap <= taps + 1; ++tap) {
        const auto volts = merged.number(tap > taps ? keys::voltage : Key{keys::tap_stem, tap, "V"}.view());
        if (!volts)
            return {};
        steps.push_back({volts->count - below, volts->decimals});
        below = volts->count;
    }
    return steps;
}

void add_tap_extremes(Record& merged, std::span<const Decimal> steps, const TapAligner& taps) {
    auto highest = merged.number(keys::delta_max);
    auto lowest = merged.number(keys::delta_min);
    const auto aligned = taps.sections();
    const bool has_own = highest && lowest;
    if (has_own ? agrees(steps, difference(*highest, *lowest).value())
                : !aligned || agrees(steps, aligned->spread())) {
        highest = std::ranges::max(steps, {}, &Decimal::count);
        lowest = std::ranges::min(steps, {}, &Decimal::count);
    } else if (!has_own) {
        highest = lowest = std::nullopt;
    }
    add_unless_there(merged, keys::tap_max, highest);
    add_unless_there(merged, keys::tap_min, lowest);
    add_unless_there(merged, keys::tap_spread,
                     highest ? std::optional{difference(*highest, *lowest)} : highest);
}

} // namespace

unsigned index_in(const Key& key, std::string_view stem) {
    const auto name = key.is_declared() ? "" : key.stem();
    if (name.size() <= stem.size() || !name.starts_with(stem) || name[stem.size()] != '_')
        return 0;
    return static_cast<unsigned>(to_unsigned(name.substr(stem.size() + 1)).value_or(0));
}

std::vector<std::optional<Decimal>> cell_voltages(const Record& merged) {
    std::vector<std::optional<Decimal>> cells;
    for (const auto& field : merged.fields()) {
        if (const auto index = index_in(field.key, keys::cell_stem);
            index > 0 && field.kind == Field::Kind::number) {
            cells.resize(std::max<std::size_t>(cells.size(), index));
            cells[index - 1] = field.number();
        }
    }
    return cells;
}

std::vector<Decimal> tap_steps(const Record& merged) {
    const auto taps = std::ranges::count_if(merged.fields(), [](const Field& field) {
        return index_in(field.key, keys::tap_stem) > 0 && field.key.unit() == "V";
    });
    auto steps = sections(merged, static_cast<unsigned>(taps));
    const auto spread = merged.number(keys::tap_spread);
    if (!spread || steps.empty() || !agrees(steps, spread->value()))
        steps.clear();
    return steps;
}

void add_derived(Record& merged, const Traits& traits, const TapAligner& taps) {
    if (const auto steps = sections(merged, traits.taps); !steps.empty())
        add_tap_extremes(merged, steps, taps);
    // The extremes of only some of the cells would be a guess.
    if (const auto cells = cell_voltages(merged);
        cells.size() >= std::max({1U, traits.fewest_cells, traits.cell_sum.cells}) &&
        std::ranges::all_of(cells, &std::optional<Decimal>::has_value) &&
        merged.find(Key{keys::cell_stem, static_cast<unsigned>(cells.size() + 1), "V"}.view()) == nullptr) {
        const auto [lowest, highest] =
            std::ranges::minmax(cells, {}, [](const auto& cell) { return cell->count; });
        add_unless_there(merged, keys::cell_max, *highest);
        add_unless_there(merged, keys::cell_min, *lowest);
    }
    const auto highest = merged.number(keys::cell_max);
    if (const auto lowest = merged.number(keys::cell_min); highest && lowest)
        add_unless_there(merged, keys::cell_spread, difference(*highest, *lowest));
}

} // namespace canvolt
