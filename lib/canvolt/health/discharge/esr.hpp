#pragma once

#include "canvolt/health/fit/loaded_fall.hpp"

namespace canvolt::health {

/// In ohms: the step from the held voltage down to the line through `esr_band`, over the current. `passage` is
/// the module's way through that band, by time.
Results measure_esr(const LoadedFall& fall, Samples passage, Onset onset);

} // namespace canvolt::health
