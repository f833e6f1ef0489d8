#pragma once

#include "canvolt/check/criteria.hpp"
#include "canvolt/health/assessment.hpp"

namespace canvolt::health {

/// Whether a limit on this key is about a figure of health, and not about a reading.
bool is_health_key(std::string_view key);

/// The vendors' end of life, 80 % of the capacitance and 200 % of the ESR, unless `stated` has such a limit.
std::vector<Limit> end_of_life(std::span<const Limit> stated);

/// A figure passes only if it is within its limit by all of its error. A list counts by its length, and the
/// letter N in a key stands for every cell or section.
std::vector<Finding> judge(const Assessment& assessment, std::span<const Limit> limits);

} // namespace canvolt::health
