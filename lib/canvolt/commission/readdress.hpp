#pragma once

#include "canvolt/commission/plan_journal.hpp"
#include "canvolt/poll/scanner.hpp"

namespace canvolt {

/// Gives devices their addresses, swaps and cycles included. The whole plan is checked before the first change.
void readdress(Survey& survey, std::span<const Assignment> plan, const Journal& journal, const Report& report);

/// The same among the devices that a search has just found.
void readdress_among(Survey& survey, std::vector<Found> everyone, std::span<const Assignment> plan,
                     const Journal& journal, const Report& report);

} // namespace canvolt
