#pragma once

#include "canvolt/pack/tap_aligner.hpp"
#include "canvolt/record/keys.hpp"

namespace canvolt {

/// N of `cell_N_V` for the stem "cell"; 0 for any other key.
unsigned index_in(const Key& key, std::string_view stem);

/// Whether it is a voltage whose scale its frame does not give.
inline bool is_in_counts(const Key& key) {
    return !key.is_declared() && key.unit() == "counts";
}

/// `cell_N_V` from 1 up to the highest that has a number. A cell without one is absent.
std::vector<std::optional<Decimal>> cell_voltages(const Record& merged);
/// The voltages between neighbouring taps. Empty unless they agree with the reading's `tap_spread_V`, which
/// they do not if the load changed between the taps' frames.
std::vector<Decimal> tap_steps(const Record& merged);

/// Adds what follows from a device's cells: `cell_max_V`, `cell_min_V` and `cell_spread_V`. From its taps it
/// adds `tap_max_V`, `tap_min_V` and `tap_spread_V`. If the load changed between the taps' frames, those three
/// are the device's own values, or null if it has none.
void add_derived(Record& merged, const Traits& traits, const TapAligner& taps);

} // namespace canvolt
