#pragma once

// Rows and cells of a text table, for logs, curves and plans alike.

#include <string_view>
#include <vector>

namespace canvolt {

/// The separators that spreadsheets use. As a separator, a blank stands for any run of blanks and tabs.
constexpr std::string_view table_separators = ",;\t|";

/// Views into a row's text, without the blanks and quotes around them. A doubled quote inside stays doubled.
using RowCells = std::vector<std::string_view>;

/// Moves the first row of `rest` into `cells`. A quoted cell can hold separators and line ends. Returns false
/// if a quote is never closed; that cell then ends at the next separator.
bool take_row(std::string_view& rest, char separator, RowCells& cells);

/// The cells of one line. It reuses `cells`, so reading a log allocates nothing per row.
inline void split_cells(std::string_view line, char separator, RowCells& cells) {
    take_row(line, separator, cells);
}
RowCells split_cells(std::string_view line, char separator);

/// Empty where the row is too short.
inline std::string_view cell_in(const RowCells& cells, std::size_t column) {
    return column < cells.size() ? cells[column] : "";
}

} // namespace canvolt
