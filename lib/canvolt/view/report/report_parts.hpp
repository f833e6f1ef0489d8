#pragma once

#include "canvolt/view/report/html.hpp"
#include "canvolt/view/report/report.hpp"

namespace canvolt::html {

/// What differs between the pages of `check` and `health`.
struct ReportParts {
    /// A table with a row for each device.
    Html summary;
    /// A section for each device that has something to draw.
    Html details;
    Html methods;
};

ReportParts parts_of_check(const Outcome& outcome);
ReportParts parts_of_health(const Outcome& outcome);

/// With its bus, where there are several.
std::string name_in(const Outcome& outcome, std::string_view bus, const Device& device);
/// The board's, and the label's where that is another.
std::string serials_of(const DeviceInfo& device);
/// "fail" where a finding is about the device. "pass" takes a limit, and no finding above the device either.
Html result_of(const Outcome& outcome, const DeviceInfo& device);
Html heading_of(const Outcome& outcome, const DeviceInfo& device);

} // namespace canvolt::html
