#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace canvolt {

/// The separators that spreadsheets use.
constexpr std::string_view csv_separators = ",;\t|";

struct CsvRow {
    /// Unquoted and trimmed.
    std::vector<std::string> cells;
    /// A quote was never closed, so the last cell has taken all the rest of the text.
    bool has_open_quote = false;
};

/// Removes the first row from plain text. A quoted cell can hold separators, doubled quotes and line ends.
CsvRow take_csv(std::string_view& rest, char separator);
/// The same, for its cells alone.
std::vector<std::string> take_csv_row(std::string_view& rest, char separator);

} // namespace canvolt
