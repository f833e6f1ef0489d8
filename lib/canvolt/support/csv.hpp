#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace canvolt {

/// The separators that spreadsheets use.
constexpr std::string_view csv_separators = ",;\t|";

/// Removes the first row from plain text and returns its cells, unquoted and trimmed. A quoted cell can hold
/// separators, doubled quotes and line ends.
std::vector<std::string> take_csv_row(std::string_view& rest, char separator);

} // namespace canvolt
