#pragma once

// Finds the tables in a text, among titles, settings and summaries.

#include "canvolt/health/input/curve_options.hpp"
#include "canvolt/health/input/heading.hpp"
#include "canvolt/table/rows.hpp"

#include <functional>

namespace canvolt::health {

/// How to tell a table's rows from the other lines of its file.
struct TableShape {
    char separator = ',';
    /// Empty for a table without one.
    std::string header{};
    /// The index of its first row among the file's lines.
    std::size_t first_row = 0;
    /// Neware indents its records under the summaries of each cycle and step, and Gamry under its settings.
    /// A line with anything in this many first cells is no row.
    std::size_t indent = 0;

    [[nodiscard]] bool is_summary(const RowCells& cells) const;
};

struct CurveTable {
    TableShape shape;
    /// With the units from the rows under the names.
    std::vector<Heading> headings;
    /// Views into the lines that were searched.
    std::vector<RowCells> rows{};

    /// The cells of one column that are not empty.
    [[nodiscard]] RowCells column(std::size_t index) const;
};

/// Calls `visit` with each table that may have a column of time. A header that can be split in two ways
/// gives two tables. `visit` returns whether the table is of use.
void for_each_table(std::span<const std::string_view> lines, const CurveOptions& options,
                    const std::function<bool(const CurveTable&)>& visit);

/// Whether these cells name a time and a voltage or current, and so end the table above them.
bool starts_another_table(const RowCells& cells);

} // namespace canvolt::health
