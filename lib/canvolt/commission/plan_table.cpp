#include "canvolt/commission/plan_table.hpp"

#include "canvolt/support/error.hpp"
#include "canvolt/table/rows.hpp"

namespace canvolt {
namespace {

/// What Excel and LibreOffice show for a formula that failed, in the commonest languages. Others are caught by
/// the shape of their row.
constexpr std::array<std::string_view, 18> formula_errors{
    "#REF!",   "#N/A",    "#VALUE!", "#NAME?", "#DIV/0!",  "#NUM!", "#NULL!", "#SPILL!", "#CALC!",
    "#ERROR!", "#BEZUG!", "#NV",     "#WERT!", "#VALEUR!", "#NOM?", "#¡REF!", "#N/D",    "#RIF!"};

struct Columns {
    char separator;
    std::size_t count;
    std::size_t device;
    std::size_t to;
};

std::string_view cut_line(std::string_view& rest) {
    const auto [line, after] = cut(rest, '\n');
    rest = after.value_or("");
    return line;
}

std::optional<Columns> as_header(std::string_view line) {
    for (const char separator : table_separators) {
        const auto cells = split_cells(line, separator);
        const auto column = [&cells](std::string_view name) {
            return static_cast<std::size_t>(std::ranges::find(cells, name, lower) - cells.begin());
        };
        if (std::max(column("device"), column("new")) < cells.size())
            return Columns{separator, cells.size(), column("device"), column("new")};
    }
    return std::nullopt;
}

/// Without the apostrophe of `'007`, which people type to keep a spreadsheet from making a number of it.
std::string_view cell_at(const RowCells& cells, std::size_t column) {
    const auto cell = cell_in(cells, column);
    return cell.substr(cell.starts_with('\'') ? 1 : 0);
}

std::string_view without_hashes(std::string_view words) {
    return words.substr(std::min(words.find_first_not_of('#'), words.size()));
}

bool is_one_word(std::string_view cell) {
    return !cell.empty() && std::ranges::none_of(cell, is_blank);
}

void reject_damaged_cell(std::string_view cell) {
    if (cell.find('\0') != std::string_view::npos)
        fail(Status::usage, "'{}' holds a NUL byte, so the file is damaged; save the plan again",
             printable(cell));
    if (std::ranges::count(formula_errors, upper(cell)) > 0 || cell.starts_with("Err:5"))
        fail(Status::usage,
             "'{}' is a spreadsheet's formula that failed; repair the cell and save the plan again", cell);
}

class TableReader {
public:
    TableReader(std::string_view content, const std::string& name, const Families& families)
        : rest_{content}, name_{name}, families_{families} {}

    std::vector<PlanRow> read() {
        const auto header_line = find_header();
        try {
            while (line_ < header_line)
                skip_title(take_line());
            header_ = next_row();
            require_no_stray_device(header_, 0);
            while (!rest_.empty())
                read_row();
        } catch (const Error& error) {
            throw Error{error.status(), origin() + error.what()};
        }
        return rows_;
    }

private:
    [[nodiscard]] std::string origin() const { return text("{}:{}: ", name_, row_line_); }

    std::ptrdiff_t find_header() {
        std::ptrdiff_t line = 1;
        for (auto rest = rest_; !rest.empty(); ++line) {
            if (const auto columns = as_header(cut_line(rest))) {
                columns_ = *columns;
                return line;
            }
        }
        fail(Status::usage, "{} has no header row with the columns 'device' and 'new'{}", name_,
             rest_.starts_with("PK") ? "; it is a workbook, so save it as CSV" : "");
    }

    /// `family:address` or `family@serial`.
    [[nodiscard]] bool names_a_device(std::string_view cell) const {
        const auto mark = cell.find_first_of(":@");
        return mark != std::string_view::npos && is_one_word(trim(cell.substr(mark + 1))) &&
               std::ranges::any_of(families_.all(), [&](const auto& family) {
                   return equal_ignoring_case(trim(cell.substr(0, mark)), family->name());
               });
    }

    /// This accepts more than what is valid, so that a row with a mistake is reported and not skipped.
    [[nodiscard]] bool could_be_device(std::string_view cell) const {
        return names_a_device(cell) || names_a_device(text("{}:0", cell)) ||
               (is_one_word(cell) && (cell.starts_with('#') || std::ranges::any_of(cell, is_digit)));
    }

    [[nodiscard]] bool could_be_address(std::string_view cell) const {
        const auto value = trim(cut(cell, '#').before); // a remark may follow
        return names_a_device(value) || (is_one_word(value) && is_digit(value.front())) ||
               (is_one_word(cell) && cell.starts_with('#'));
    }

    [[nodiscard]] bool has_row_shape(std::string_view line) const {
        return std::ranges::any_of(table_separators, [&](char separator) {
            const auto cells = split_cells(line, separator);
            const auto device = cell_at(cells, columns_.device);
            const auto to = cell_at(cells, columns_.to);
            return (could_be_device(device) && could_be_address(to)) ||
                   (names_a_device(device) && to.empty() && columns_.to < cells.size()) ||
                   (device.empty() && could_be_address(to) && std::min(columns_.device, columns_.to) > 0);
        });
    }

    /// Also true for a row that an open quote has cut short.
    [[nodiscard]] bool is_part_of_row(std::string_view line) const {
        return contains(line, {&columns_.separator, 1}) && mentions_a_device(line);
    }

    [[nodiscard]] bool mentions_a_device(std::string_view words) const {
        return std::ranges::any_of(table_separators, [&](char separator) {
            return std::ranges::any_of(split_cells(words, separator),
                                       [this](std::string_view cell) { return names_a_device(cell); });
        });
    }

    std::string_view take_line() {
        row_line_ = line_++;
        return cut_line(rest_);
    }

    RowCells next_row() {
        const auto before = rest_;
        RowCells row;
        const bool quotes_are_closed = take_row(rest_, columns_.separator, row);
        row_line_ = line_;
        line_ += std::ranges::count(before.substr(0, before.size() - rest_.size()), '\n');
        if (!quotes_are_closed)
            fail(Status::usage, "a quote is opened here and never closed; close it, or take it away");
        require_no_swallowed_row(row);
        return row;
    }

    /// If a stray quote is closed by a quote in a later row, all rows between them become one cell.
    void require_no_swallowed_row(const RowCells& cells) const {
        for (const auto& cell : cells) {
            for (const auto line : split(cell, '\n')) {
                if (line.size() < cell.size() && (has_row_shape(line) || is_part_of_row(line)))
                    fail(Status::usage,
                         "a quote that is opened here also encloses '{}', which may be a row; close it",
                         printable(line));
            }
        }
    }

    void skip_title(std::string_view line) const {
        if (split_cells(line, columns_.separator).front().starts_with('#'))
            require_plain_comment(line);
        else if (has_row_shape(line) && mentions_a_device(line))
            fail(Status::usage, "this row is above the header; move it below");
    }

    void require_plain_comment(std::string_view line) const {
        const auto first_cell = split_cells(line, columns_.separator).front();
        reject_damaged_cell(first_cell);
        // A spreadsheet may have put the cell in quotes, or the # in a cell of its own.
        const auto mark = line.find('#');
        const auto uncommented = text("{}{}", line.substr(0, mark), without_hashes(line.substr(mark)));
        const auto shifted = first_cell == "#" ? cut(line, columns_.separator).after.value_or("") : "";
        if (has_row_shape(line) || has_row_shape(uncommented) || has_row_shape(shifted))
            fail(Status::usage, "this line starts with # but looks like a row. To use it, remove the #. To "
                                "skip it, delete it, or write it without separators, as in '# row 1 stays'");
    }

    /// Catches a row that has slipped sideways, has another separator, or is joined to the row before it.
    void require_no_stray_device(const RowCells& cells, std::size_t from_column) const {
        for (auto column = from_column; column < cells.size(); ++column) {
            if (mentions_a_device(cells[column]))
                fail(Status::usage,
                     "'{}' names a device outside the column 'device'; put it there, or delete it",
                     printable(cells[column]));
        }
    }

    /// Catches two tables side by side, of which only the first would be carried out.
    void require_no_second_value(const RowCells& cells) const {
        for (std::size_t column = 0; column < header_.size(); ++column) {
            const auto value = cell_at(cells, column);
            for (const auto first : {columns_.device, columns_.to}) {
                if (equal_ignoring_case(header_[column], cell_at(header_, first)) && !value.empty() &&
                    value != cell_at(cells, first))
                    fail(Status::usage, "'{}' is in a second column '{}'; put all rows in one table",
                         printable(value), header_[column]);
            }
        }
    }

    void read_row() {
        const auto line = cut(rest_, '\n').before;
        // A quote in a comment opens nothing.
        if (trim(line).starts_with('#'))
            return require_plain_comment(take_line());
        const auto row = next_row();
        if (row.front().starts_with('#'))
            return require_plain_comment(line);
        const auto device = cell_at(row, columns_.device);
        const auto to = cell_at(row, columns_.to);
        require_no_second_value(row);
        if (equal_ignoring_case(device, "device") && !equal_ignoring_case(to, "new"))
            fail(Status::usage, "this header has other columns than the first; put all rows in one table");
        if ((device.empty() && to.empty()) || equal_ignoring_case(device, "device"))
            return require_no_stray_device(row, 0);
        reject_damaged_cell(device);
        reject_damaged_cell(to);
        require_no_stray_device(row, columns_.count);
        rows_.push_back({std::string{device}, std::string{to}, origin()});
    }

    std::string_view rest_;
    const std::string& name_;
    const Families& families_;
    Columns columns_{};
    RowCells header_;
    /// Where the last row started, and where the next does.
    std::ptrdiff_t row_line_ = 1;
    std::ptrdiff_t line_ = 1;
    std::vector<PlanRow> rows_;
};

} // namespace

std::vector<PlanRow> read_plan_table(std::string_view content, const std::string& name,
                                     const Families& families) {
    return TableReader{content, name, families}.read();
}

} // namespace canvolt
