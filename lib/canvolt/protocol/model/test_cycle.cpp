#include "canvolt/protocol/model/test_cycle.hpp"

#include <algorithm>

namespace canvolt {

double TestCycle::volts(const CapacitorCell& cell, Duration elapsed) const {
    const auto recharge = rest + length + pause;
    const auto at = elapsed % (recharge + length);
    const auto time_in = [&](Duration start) { return seconds(std::clamp<Duration>(at - start, 0s, length)); };
    const double charged_share = time_in(recharge) / seconds(length);
    // Minutes are so little of a leak's time constant that its current stays the same.
    const double leaked = full_volts / cell.leak_ohms * seconds(at);
    const double missing_coulombs = (leaked + amps * time_in(rest)) * (1 - charged_share);
    const double current = at >= recharge ? amps : at >= rest && at < rest + length ? -amps : 0;
    return full_volts - missing_coulombs / cell.farads + current * cell.series_ohms;
}

} // namespace canvolt
