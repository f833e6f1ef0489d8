#pragma once

#include "canvolt/dbc/database.hpp"

namespace canvolt::dbc {

/// From a signal's own unit to V, A, degrees Celsius or percent: value × factor + offset.
struct Conversion {
    double factor = 1;
    double offset = 0;
    /// How many more decimals the result needs: 3 for a value in mV.
    int more_decimals = 0;
    /// The file gives no unit, so the value is taken to be in the common one.
    bool is_assumed = false;
};

/// Absent if the signal's unit is of another quantity. A signal with no unit may have it at the end of its
/// name, as Cell1_mV does.
std::optional<Conversion> conversion_of(const Signal& signal, SignalRole::Kind role);

/// For messages: "V, mV, kV". The first is the common unit.
std::string units_for(SignalRole::Kind role);

} // namespace canvolt::dbc
