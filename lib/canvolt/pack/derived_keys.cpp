#include "canvolt/pack/derived_keys.hpp"

#include "canvolt/support/text.hpp"

#include <algorithm>

namespace canvolt {
namespace {

void add_unless_there(Record& record, std::string_view name, Decimal volts) {
    if (const Key key{name, "V"}; record.find(key.view()) == nullptr)
        record.add_number(key, volts);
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
        if (const auto index = index_in(field.key, "cell"); index > 0 && field.kind == Field::Kind::number) {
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
    return merged.number(keys::tap_spread) ? sections(merged, static_cast<unsigned>(taps))
                                           : std::vector<Decimal>{};
}

void add_derived(Record& merged, const Traits& traits) {
    if (const auto steps = sections(merged, traits.taps); !steps.empty()) {
        const auto [lowest, highest] = std::ranges::minmax(steps, {}, &Decimal::count);
        add_unless_there(merged, "tap_max", highest);
        add_unless_there(merged, "tap_min", lowest);
        add_unless_there(merged, "tap_spread", {highest.count - lowest.count, highest.decimals});
    }
    // The extremes of only some of the cells would be a guess.
    if (const auto cells = cell_voltages(merged);
        cells.size() >= std::max({1U, traits.fewest_cells, traits.cell_sum.cells}) &&
        std::ranges::all_of(cells, &std::optional<Decimal>::has_value)) {
        const auto [lowest, highest] =
            std::ranges::minmax(cells, {}, [](const auto& cell) { return cell->count; });
        add_unless_there(merged, "cell_max", *highest);
        add_unless_there(merged, "cell_min", *lowest);
    }
    const auto highest = merged.number("cell_max_V");
    if (const auto lowest = merged.number("cell_min_V"); highest && lowest)
        add_unless_there(merged, "cell_spread", {highest->count - lowest->count, highest->decimals});
}

} // namespace canvolt
