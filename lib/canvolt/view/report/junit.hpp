#pragma once

#include "canvolt/view/report/report.hpp"

namespace canvolt {

/// One test case for each device, and one for the pack as a whole.
std::string to_junit(const Outcome& outcome);
/// For a run that did not get as far as a verdict.
std::string junit_of_error(const Outcome& outcome, std::string_view error);

} // namespace canvolt
