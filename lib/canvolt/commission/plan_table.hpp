#pragma once

#include "canvolt/family/registry.hpp"

namespace canvolt {

/// The cells of one row of a plan, as they were typed.
struct PlanRow {
    std::string device;
    std::string to;
    /// "plan.csv:3: ".
    std::string origin;
};

/// The rows of a table with the columns `device` and `new`. Titles, comments and empty rows are skipped. A
/// line that could be a row is never skipped: it is a usage error, with `name` and the line.
std::vector<PlanRow> read_plan_table(std::string_view content, const std::string& name,
                                     const Families& families);

} // namespace canvolt
