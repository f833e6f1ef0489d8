#pragma once

// The line of JSON that `--record` appends for each run. canvolt-record(5) describes it.

#include "canvolt/view/report/report.hpp"

namespace canvolt {

/// Without a line end.
std::string to_run_record(const Outcome& outcome, Time end);
/// For a run that did not get as far as a verdict. It keeps the changes that were made.
std::string run_record_of_error(const Outcome& outcome, Time end, std::string_view cause,
                                std::string_view error);

} // namespace canvolt
