#pragma once

#include "canvolt/commission/plan_journal.hpp"
#include "canvolt/poll/scanner.hpp"

namespace canvolt {

/// Gives devices their addresses, swaps and cycles included. The whole plan is checked before the first change.
void readdress(Scanner& scanner, std::span<const Assignment> plan, const Journal& journal,
               const OnChange& report);

/// The same among the devices that a search has just found.
void readdress_among(Scanner& scanner, std::vector<DeviceInfo> everyone, std::span<const Assignment> plan,
                     const Journal& journal, const OnChange& report);

} // namespace canvolt
