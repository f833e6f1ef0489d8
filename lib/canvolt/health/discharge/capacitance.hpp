#pragma once

#include "canvolt/health/fit/loaded_fall.hpp"

namespace canvolt::health {

/// In farads: the charge drawn through `capacitance_band`, over that fall. `passage` is the module's way
/// through the band, by time. `esr` matters only where the current changes.
Results measure_capacitance(const LoadedFall& fall, Samples passage, const Results& esr);

} // namespace canvolt::health
