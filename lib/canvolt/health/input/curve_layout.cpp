#include "canvolt/health/input/curve_layout.hpp"

#include "canvolt/health/input/curve_clock.hpp"
#include "canvolt/support/error.hpp"
#include "canvolt/support/utf8.hpp"

#include <algorithm>
#include <cmath>

namespace canvolt::health {
namespace {

/// The format of a column is judged by this many of its cells.
constexpr std::size_t cells_to_judge_by = 400;
/// A table with fewer rows is probably a list of settings or steps.
constexpr std::size_t rows_of_a_real_table = 10;

struct Candidate {
    int points;
    CurveColumn column;
};

/// The columns of one table that can hold each quantity.
class ColumnFinder {
public:
    ColumnFinder(const CurveTable& table, const CurveOptions& options) : table_{table}, options_{options} {
        RowCells numbers;
        for (const auto& row : std::span{table.rows}.first(std::min(table.rows.size(), cells_to_judge_by))) {
            // 05.03.2024 is a date, and proves no decimal mark.
            std::ranges::copy_if(row, std::back_inserter(numbers), [](std::string_view cell) {
                return cell.find_first_not_of("0123456789+-.,") == std::string_view::npos &&
                       std::ranges::count(cell, '.') < 2;
            });
        }
        table_mark_ = decimal_mark_of(numbers);
    }

    /// The best first. If the user names a column, it is the only one.
    [[nodiscard]] std::vector<Candidate> candidates(Dimension dimension) const {
        const auto typed = typed_name(dimension);
        std::vector<Candidate> found;
        for (std::size_t index = 0; index < table_.headings.size(); ++index) {
            const int points = typed.empty() ? usual_points(index, dimension) : points_by_name(index, typed);
            auto column = points > 0 ? numbers_in(index, dimension) : std::nullopt;
            if (!column)
                continue;
            if (dimension == Dimension::current && options_.current.starts_with('-'))
                column->notation.worth *= -1;
            const int rank = dimension == Dimension::time ? rank_as_clock(table_, *column) : 0;
            found.push_back({points + rank, std::move(*column)});
        }
        std::ranges::stable_sort(found, std::greater{}, &Candidate::points);
        return found;
    }

    /// As `candidates`, or else the one column besides the time, if its name does not rule it out.
    [[nodiscard]] std::vector<Candidate> candidates_beside(const CurveColumn& time, Dimension dimension) const {
        auto found = candidates(dimension);
        const std::size_t other = time.index == 0 ? 1 : 0;
        const auto is_pair = [](const RowCells& row) {
            return row.size() <= 2 ||
                   std::all_of(row.begin() + 2, row.end(), [](auto cell) { return cell.empty(); });
        };
        const auto rival = dimension == Dimension::voltage ? Dimension::current : Dimension::voltage;
        if (!found.empty() || !typed_name(dimension).empty() || !std::ranges::all_of(table_.rows, is_pair) ||
            table_.headings[other].points(rival) > 2)
            return found;
        if (auto column = numbers_in(other, dimension))
            found.push_back({0, std::move(*column)});
        return found;
    }

    /// A column of dates other than `time`, whatever it is called.
    [[nodiscard]] std::optional<CurveColumn> date_beside(const CurveColumn& time) const {
        for (std::size_t index = 0; index < table_.headings.size(); ++index) {
            const auto& heading = table_.headings[index];
            auto column = index == time.index || heading.points(Dimension::time) < 0
                              ? std::nullopt
                              : numbers_in(index, Dimension::time);
            if (column && (column->style == TimeStyle::date ||
                           (heading.has_any("date datetime") && take_as_date(table_.column(index), *column))))
                return column;
        }
        return std::nullopt;
    }

    [[nodiscard]] std::string_view typed_name(Dimension dimension) const {
        if (dimension == Dimension::current)
            return std::string_view{options_.current}.substr(options_.current.starts_with('-') ? 1 : 0);
        return dimension == Dimension::time ? options_.time : options_.voltage;
    }

private:
    [[nodiscard]] int usual_points(std::size_t index, Dimension dimension) const {
        if (table_.shape.header.empty())
            return index == 0 && dimension == Dimension::time ? 1 : 0;
        return table_.headings[index].points(dimension);
    }

    [[nodiscard]] int points_by_name(std::size_t index, std::string_view typed) const {
        const auto& heading = table_.headings[index];
        if (to_unsigned(typed) == index + 1 || equal_ignoring_case(heading.text(), typed))
            return 2;
        return heading.is_called(typed) ? 1 : 0;
    }

    /// Absent unless most of its cells can be read.
    [[nodiscard]] std::optional<CurveColumn> numbers_in(std::size_t index, Dimension dimension) const {
        const auto all = table_.column(index);
        const auto cells = std::span{all}.first(std::min(all.size(), cells_to_judge_by));
        if (cells.size() < 2)
            return std::nullopt;
        const auto& heading = table_.headings[index];
        const bool has_comma = std::ranges::any_of(cells, [](auto cell) { return contains(cell, ","); });
        const char mark = decimal_mark_of(cells).value_or(table_mark_.value_or(has_comma ? ',' : '.'));
        CurveColumn column{index,
                           heading.text().empty() ? text("column {}", index + 1)
                                                  : text("'{}'", readable(heading.text())),
                           {dimension, heading.unit(dimension).value_or(1), mark}};
        const auto typical = cells[cells.size() / 2];
        column.style = dimension == Dimension::time ? time_style_of(typical) : TimeStyle::number;
        // In seconds, a count of milliseconds since 1970 would be too large to be read.
        if (const auto nanoseconds = unit_since_1970(typical);
            dimension == Dimension::time && !heading.unit(dimension))
            column.notation.worth =
                nanoseconds ? static_cast<double>(*nanoseconds) / 1e9 : options_.seconds_a_unit().value_or(1);
        // 9:30 could be hours and minutes, or minutes and seconds.
        if (column.style == TimeStyle::clock && std::ranges::count(typical, ':') == 1 &&
            decimals_of(typical) == 0)
            return std::nullopt;
        const auto numbers =
            std::ranges::count_if(cells, [&](auto cell) { return column.read(cell).has_value(); });
        return numbers >= 2 && 2 * numbers > std::ssize(cells) ? std::optional{column} : std::nullopt;
    }

    const CurveTable& table_;
    const CurveOptions& options_;
    /// 2,994 can be three volts or three thousand millivolts. Another column may show which.
    std::optional<char> table_mark_;
};

/// Absent for a table that holds no curve. A table with a current comes first, because Gamry puts a longer
/// one of the open-circuit voltage before it.
std::optional<std::pair<bool, std::size_t>> merit_of(const CurveTable& table, Dimension wanted,
                                                     const CurveOptions& options) {
    const ColumnFinder finder{table, options};
    const auto times = finder.candidates(Dimension::time);
    const auto readings = times.empty() ? times : finder.candidates_beside(times.front().column, wanted);
    if (readings.empty())
        return std::nullopt;
    const auto rows = static_cast<std::size_t>(std::ranges::count_if(table.rows, [&](const RowCells& row) {
        const auto& column = readings.front().column;
        return !cell_in(row, times.front().column.index).empty() && column.read(cell_in(row, column.index));
    }));
    const bool has_current = !finder.candidates(Dimension::current).empty();
    if (!has_current && !options.current.empty())
        return std::nullopt;
    return std::pair{has_current && rows >= rows_of_a_real_table, rows};
}

std::optional<CurveTable> best_table(std::span<const std::string_view> lines, Dimension wanted,
                                     const CurveOptions& options) {
    std::optional<CurveTable> best;
    std::optional<std::pair<bool, std::size_t>> best_merit;
    for_each_table(lines, options, [&](const CurveTable& table) {
        const auto merit = merit_of(table, wanted, options);
        if (merit > best_merit) {
            best_merit = merit;
            best = table;
        }
        return merit.has_value();
    });
    return best;
}

[[noreturn]] void fail_without_table(std::span<const std::string_view> lines, Dimension wanted,
                                     const CurveOptions& options) {
    const auto* const quantity = wanted == Dimension::voltage ? "voltage" : "current";
    if (!options.names_a_column())
        fail(Status::io, "{0} has no columns of time and {1}; name them as in {0},time=COLUMN,{1}=COLUMN",
             options.label(), quantity);
    // With a number for the time, any names make a table.
    auto any_names = options;
    any_names.time = "1";
    std::vector<std::string> names;
    std::pair<std::size_t, std::size_t> largest;
    for_each_table(lines, any_names, [&](const CurveTable& table) {
        const std::pair size{table.rows.size(), table.headings.size()};
        if (table.shape.header.empty() || size <= largest)
            return false;
        largest = size;
        names.clear();
        for (const auto& heading : table.headings)
            names.push_back(text("'{}'", readable(heading.text())));
        return false;
    });
    fail(Status::usage,
         "{} has no table with numbers in the columns that you named, and with a time and a {}{}",
         options.label(), quantity, names.empty() ? "" : "; its columns are " + join(names));
}

std::optional<CurveColumn> choose_column(const std::vector<Candidate>& found, const CurveTable& table,
                                         std::string_view option, const CurveOptions& options) {
    if (found.empty())
        return std::nullopt;
    const auto& first = found.front();
    for (const auto& rival : std::span{found}.subspan(1)) {
        if (rival.points == first.points &&
            table.column(rival.column.index) != table.column(first.column.index))
            fail(Status::io, "{0} has both {1} and {2}; choose one by its name or number, as in {0},{3}={4}",
                 options.label(), first.column.name, rival.column.name, option, first.column.index + 1);
    }
    return first.column;
}

/// Says so if a column with a better name than the chosen one was left out because its cells cannot be read.
void note_unreadable(const CurveTable& table, const std::vector<Candidate>& found, Dimension dimension,
                     CurveLayout& layout) {
    for (std::size_t index = 0; index < table.headings.size(); ++index) {
        const auto& heading = table.headings[index];
        if (!heading.names(dimension) ||
            heading.points(dimension) <= (found.empty() ? 0 : found.front().points))
            continue;
        if (const auto cells = table.column(index); !cells.empty())
            layout.notes.push_back(
                text("the column '{}' is not used, because cells such as '{}' are not numbers",
                     readable(heading.text()), printable(cells[cells.size() / 2].substr(0, 40))));
    }
}

/// The first column that has one of `words` and none of `other_words`.
std::optional<std::size_t> column_called(const CurveTable& table, std::string_view words,
                                         std::string_view other_words) {
    for (std::size_t index = 0; index < table.headings.size(); ++index) {
        if (table.headings[index].has_any(words) && !table.headings[index].has_any(other_words))
            return index;
    }
    return std::nullopt;
}

} // namespace

std::string describe_columns(const CurveLayout& layout) {
    const auto described = [](std::string_view quantity, const CurveColumn& column) {
        const auto& notation = column.notation;
        const auto unit = column.style == TimeStyle::number
                              ? " in " + unit_name(std::abs(notation.worth), notation.dimension)
                              : std::string{column.style == TimeStyle::days ? " in a spreadsheet's days" : ""};
        return text("the {} is {}{}", quantity, column.name, unit);
    };
    std::vector<std::string> parts{described("time", layout.time)};
    if (layout.volts)
        parts.push_back(described("voltage", *layout.volts));
    if (layout.amps)
        parts.push_back(described("current", *layout.amps));
    return join(parts);
}

bool holds_curve(std::span<const std::string_view> lines, Dimension wanted) {
    return best_table(lines, wanted, CurveOptions{"-"}).has_value();
}

CurveLayout find_layout(std::span<const std::string_view> lines, Dimension wanted,
                        const CurveOptions& options) {
    const auto table = best_table(lines, wanted, options);
    if (!table)
        fail_without_table(lines, wanted, options);
    const ColumnFinder finder{*table, options};
    const auto times = finder.candidates(Dimension::time);
    CurveLayout layout{table->shape, times.front().column};
    const bool wants_volts = wanted == Dimension::voltage;
    const auto volts = wants_volts ? finder.candidates_beside(layout.time, wanted) : std::vector<Candidate>{};
    const auto amps =
        wants_volts ? finder.candidates(Dimension::current) : finder.candidates_beside(layout.time, wanted);
    layout.volts = choose_column(volts, *table, "voltage", options);
    layout.amps = choose_column(amps, *table, "current", options);
    if (wants_volts && options.voltage.empty())
        note_unreadable(*table, volts, Dimension::voltage, layout);
    if (options.current.empty())
        note_unreadable(*table, amps, Dimension::current, layout);
    layout.date = finder.date_beside(layout.time);
    layout.step = column_called(*table, "step steps ns 工步号", "time type name min sec changes");
    layout.direction = column_called(*table, "md state status type 状态 工步类型", "");
    const bool chose_unit = choose_time_unit(*table, options, layout);
    if (chose_unit || times.size() > 1 || volts.size() > 1 || amps.size() > 1)
        layout.notes.insert(layout.notes.begin(),
                            describe_columns(layout) +
                                "; to choose, add ,time= ,voltage= ,current= or ,unit= to the file's name");
    return layout;
}

} // namespace canvolt::health
