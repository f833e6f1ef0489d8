#include "canvolt/health/input/curve_table.hpp"

#include "canvolt/support/text.hpp"
#include "canvolt/table/times.hpp"

#include <algorithm>

namespace canvolt::health {
namespace {

using TextLines = std::span<const std::string_view>;

/// The semicolon comes before the comma, which may then be a decimal mark.
constexpr std::string_view curve_separators = ";\t|, ";
/// Between the names and the first row: units, a rule, empty lines.
constexpr std::size_t most_lines_under_names = 6;
constexpr std::size_t most_columns = 1000;
/// Each table is read to its end, so a file with more of them would take long.
constexpr int most_tables = 40;

bool is_number(std::string_view cell) {
    return std::ranges::any_of(cell, is_digit) &&
           to_seconds(cell, time_style_of(cell), {Dimension::time, 1, contains(cell, ",") ? ',' : '.'});
}

bool has_number(const RowCells& cells) {
    return std::ranges::any_of(cells, is_number);
}

std::size_t filled_in(const RowCells& cells) {
    return cells.size() - static_cast<std::size_t>(std::ranges::count(cells, ""));
}

std::size_t indent_of(const RowCells& cells) {
    return static_cast<std::size_t>(std::ranges::find_if_not(cells, &std::string_view::empty) - cells.begin());
}

bool any_names(const RowCells& cells, Dimension dimension) {
    return std::ranges::any_of(cells, [dimension](auto cell) { return Heading{cell}.names(dimension); });
}

bool may_be_header(const RowCells& cells, const CurveOptions& options) {
    const auto may_be_time = [&options](std::string_view cell) {
        const Heading heading{cell};
        return heading.points(Dimension::time) > 0 || heading.is_called(options.time);
    };
    return filled_in(cells) >= 2 && cells.size() <= most_columns && !has_number(cells) &&
           (to_unsigned(options.time) || std::ranges::any_of(cells, may_be_time));
}

/// Two columns need no names. More do, unless the user gives their numbers.
bool may_be_first_row(const RowCells& cells, const CurveOptions& options) {
    if (to_unsigned(options.time))
        return cells.size() <= most_columns && std::ranges::count_if(cells, is_number) >= 2;
    return filled_in(cells) == 2 && cells.size() >= 2 && is_number(cells[0]) && is_number(cells[1]);
}

/// Reads the rows of units under `names`. Absent if no row of numbers follows, or other names do.
std::optional<CurveTable> table_under(TextLines lines, std::size_t header, char separator,
                                      const RowCells& names) {
    std::vector<std::string> texts{names.begin(), names.end()};
    for (auto line = header + 1; line < std::min(lines.size(), header + 1 + most_lines_under_names); ++line) {
        const auto cells = split_cells(lines[line], separator);
        if (has_number(cells))
            return CurveTable{{separator, std::string{lines[header]}, line},
                              std::vector<Heading>(texts.begin(), texts.end())};
        if (any_names(cells, Dimension::time))
            break;
        for (std::size_t index = 0; index < std::min(texts.size(), cells.size()); ++index)
            texts[index] += cells[index].empty() ? "" : text(" ({})", cells[index]);
    }
    return std::nullopt;
}

/// The header's indent, if the line above it starts further left. A table that a spreadsheet has merely moved
/// to the right has no such line, and may have remarks in front of its rows.
std::size_t indent_under_summaries(TextLines lines, std::size_t header, char separator) {
    const auto indent = indent_of(split_cells(lines[header], separator));
    const auto above = split_cells(header > 0 ? lines[header - 1] : "", separator);
    return filled_in(above) >= 2 && indent_of(above) < indent ? indent : 0;
}

/// Returns the index of the line after the table.
std::size_t collect_rows(TextLines lines, CurveTable& table) {
    auto& shape = table.shape;
    auto line = shape.first_row;
    for (; line < lines.size(); ++line) {
        auto cells = split_cells(lines[line], shape.separator);
        if (lines[line] != shape.header && starts_another_table(cells))
            break;
        if (has_number(cells))
            table.rows.push_back(std::move(cells));
    }
    const auto is_summary = [&shape](const RowCells& cells) { return shape.is_summary(cells); };
    // pandas leaves the name of its first column empty, and fills that column in every row.
    if (std::ranges::all_of(table.rows, is_summary))
        shape.indent = 0;
    std::erase_if(table.rows, is_summary);
    return line;
}

} // namespace

bool TableShape::is_summary(const RowCells& cells) const {
    return indent_of(cells) < std::min(indent, cells.size());
}

RowCells CurveTable::column(std::size_t index) const {
    RowCells cells;
    for (const auto& row : rows) {
        if (const auto cell = cell_in(row, index); !cell.empty())
            cells.push_back(cell);
    }
    return cells;
}

bool starts_another_table(const RowCells& cells) {
    return cells.size() >= 2 && !has_number(cells) && any_names(cells, Dimension::time) &&
           (any_names(cells, Dimension::voltage) || any_names(cells, Dimension::current));
}

void for_each_table(TextLines lines, const CurveOptions& options,
                    const std::function<bool(const CurveTable&)>& visit) {
    int tables = 0;
    // The lines between a header and its rows hold units, and are no headers themselves.
    std::size_t rows_begin = 0;
    // A table without names does not start among the rows of another.
    std::size_t rows_end = 0;
    RowCells cells;
    for (std::size_t line = 0; line < lines.size() && tables < most_tables;
         line = std::max(line + 1, rows_begin)) {
        for (const char separator : curve_separators) {
            if (!contains(lines[line], {&separator, 1}))
                continue;
            split_cells(lines[line], separator, cells);
            std::optional<CurveTable> table;
            if (may_be_header(cells, options))
                table = table_under(lines, line, separator, cells);
            else if (line >= rows_end && may_be_first_row(cells, options))
                table = {{separator, "", line}, std::vector<Heading>(cells.size(), Heading{""})};
            if (!table)
                continue;
            table->shape.indent =
                table->shape.header.empty() ? 0 : indent_under_summaries(lines, line, separator);
            rows_end = std::max(rows_end, collect_rows(lines, *table));
            if (visit(*table))
                rows_begin = std::max(rows_begin, table->shape.first_row);
            ++tables;
        }
    }
}

} // namespace canvolt::health
