#pragma once

#include "canvolt/health/fit/estimate.hpp"

namespace canvolt::health {

/// Cells or sections, counted from 1. Absent if none is named, but the figures are too few or too uncertain to
/// show that all are good.
using Suspects = std::optional<std::vector<unsigned>>;

/// Those with clearly less capacitance, or clearly more resistance, than the median of their module, and those
/// that hold no charge.
Suspects weak_parts(const Results& capacitance, const Results& resistance);
/// The same for a battery, which has only the resistance.
Suspects resistive_parts(const Results& resistance);

/// Those that clearly lose charge faster than their neighbours. `volts` is what one of them holds. A small cell
/// drifts faster on the same leak, so `capacitance` is allowed for where it is known.
Suspects leaking_parts(const Results& drift, const Results& capacitance, double volts);

} // namespace canvolt::health
