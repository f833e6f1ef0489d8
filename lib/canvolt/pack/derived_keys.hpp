#pragma once

#include "canvolt/protocol/family.hpp"
#include "canvolt/record/keys.hpp"

namespace canvolt {

/// Of a module that has taps. With its total, they bound one section more.
constexpr unsigned tap_count = 5;

/// N of `cell_N_V` for the stem "cell"; 0 for any other key.
unsigned index_in(const Key& key, std::string_view stem);

/// Whether it is a voltage whose scale its frame does not give.
inline bool is_in_counts(const Key& key) {
    return !key.is_declared() && key.unit() == "counts";
}

/// `cell_N_V` from 1 up to the highest that is there; a gap is absent.
std::vector<std::optional<Decimal>> cell_voltages(const Record& merged);
/// The voltages between neighbouring taps, or none unless the reading has `tap_spread_V`.
std::vector<Decimal> tap_steps(const Record& merged);

/// Adds what follows from a device's cells or taps: `cell_max_V`, `cell_min_V`, `cell_spread_V`, and
/// `tap_max_V`, `tap_min_V`, `tap_spread_V` for the voltages between neighbouring taps.
void add_derived(Record& merged, const Traits& traits);

} // namespace canvolt
