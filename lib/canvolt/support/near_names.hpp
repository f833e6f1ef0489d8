#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace canvolt {

/// Up to five of the names that the user may have meant by `typed`, the nearest first. A name is near if a few
/// typing errors explain it, or if one holds the other. Letter case and underscores do not count.
std::vector<std::string> near_names(std::string_view typed, std::span<const std::string> names);

} // namespace canvolt
