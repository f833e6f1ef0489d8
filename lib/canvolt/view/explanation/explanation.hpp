#pragma once

// What `explain` prints: text for people, or one line of JSON for each reading or term.

#include "canvolt/explain/readings.hpp"
#include "canvolt/explain/term_search.hpp"

namespace canvolt {

std::string readings_as_text(const Frame& frame, std::span<const FrameReading> readings);
std::string readings_as_json(const Frame& frame, std::span<const FrameReading> readings);

/// Each term with its threshold, remedy and section.
std::string terms_as_text(std::span<const TermEntry> entries);
/// One family's terms, each with its meaning only.
std::string terms_as_list(std::span<const TermEntry> entries);
std::string terms_as_json(std::span<const TermEntry> entries);

} // namespace canvolt
