#include "canvolt/health/input/curve_layout.hpp"

#include "canvolt/support/error.hpp"
#include "canvolt/support/utf8.hpp"
#include "canvolt/table/rows.hpp"

#include <algorithm>

namespace canvolt::health {
namespace {

using Row = std::vector<std::string>;
using Column = CurveLayout::Column;

/// A semicolon comes before the comma, which may then be a decimal mark.
constexpr std::string_view separators = ";\t|, ";
constexpr std::size_t most_title_lines = 500;
constexpr std::size_t most_lines_under_names = 4;
constexpr std::size_t most_columns = 1000;

/// What speaks for or against a column, by a word of its name. The words are in lower case.
struct Clue {
    Dimension dimension;
    std::string_view words;
    int points;
};

constexpr std::array<Clue, 12> clues{{
    {Dimension::time, "time t timestamp datetime zeit temps tiempo tempo elapsed duration testtime", 4},
    {Dimension::time, "date datum", 2},
    {Dimension::time, "test total elapsed run testtime", 2},
    {Dimension::time, "step cycle stamp", -1},
    {Dimension::voltage,
     "voltage volt volts spannung tension tensione voltaje potential u ewe ecell vcell vcap", 4},
    {Dimension::voltage, "value wert", 2},
    {Dimension::voltage, "aux min max mean cell tap mains", -1},
    {Dimension::voltage, "set setpoint limit control derivative dv dt rated range", -9},
    {Dimension::current, "current amps strom courant corrente corriente i", 4},
    {Dimension::current, "shunt", 2},
    {Dimension::current, "aux min max mains", -1},
    {Dimension::current, "set setpoint limit control di dt rated range", -9},
}};
constexpr int points_of_unit = 3;

/// `TestTime(s)` as test, time and s. What is not ASCII counts as a letter.
std::vector<std::string> words_of(std::string_view name) {
    const auto is_upper = [](char letter) { return letter >= 'A' && letter <= 'Z'; };
    const auto is_lower = [](char letter) { return letter >= 'a' && letter <= 'z'; };
    std::vector<std::string> words(1);
    for (const char character : to_utf8(name)) {
        const bool is_letter = is_upper(character) || is_lower(character) || (character & 0x80) != 0;
        const auto& word = words.back();
        // After one small letter a capital is a unit's, as in mV.
        if (!word.empty() && (!is_letter || (is_upper(character) && word.size() > 2 && is_lower(word.back()))))
            words.emplace_back();
        if (is_letter)
            words.back() += character;
    }
    std::erase(words, "");
    std::ranges::transform(words, words.begin(), lower);
    return words;
}

struct Candidate {
    int points = 0;
    Column column;
};

/// East Asian keyboards have brackets of their own.
std::string with_plain_brackets(std::string name) {
    for (const auto& [wide, plain] : {std::pair{"（", "("}, {"）", ")"}, {"［", "["}, {"］", "]"}}) {
        if (const auto place = name.find(wide); place != std::string::npos)
            name.replace(place, std::string_view{wide}.size(), plain);
    }
    return name;
}

Candidate weigh(std::string_view heading, std::size_t index, Dimension dimension) {
    const auto name = with_plain_brackets(std::string{heading});
    const auto words = words_of(name);
    Candidate candidate{0, {index, {dimension}}};
    for (const auto& clue : clues) {
        const auto is_said = [&words](std::string_view word) { return std::ranges::count(words, word) > 0; };
        if (clue.dimension == dimension && std::ranges::any_of(split(clue.words, ' '), is_said))
            candidate.points += clue.points;
    }
    // A unit in brackets need not be the last word. A rate, as in V/s, is no time.
    const auto bracket = std::min(name.find_first_of("(["), name.size());
    const auto bracketed = words_of(name.substr(bracket, name.find_first_of(")]") - bracket));
    const auto& ending = bracketed.empty() ? words : bracketed;
    auto worth = ending.empty() ? std::nullopt : worth_of(ending.back(), dimension);
    // A prefix may have come loose, as in m_v.
    if (worth && ending.size() > 1 && ending[ending.size() - 2] == "m")
        worth = worth_of("m" + ending.back(), dimension);
    const bool is_alone = (bracketed.empty() ? words : bracketed).size() == 1;
    if (worth && (candidate.points > 0 || is_alone || dimension != Dimension::time)) {
        candidate.column.notation.worth = *worth;
        candidate.points += points_of_unit;
    }
    return candidate;
}

/// Finds the columns of one table by their names, and checks them against its rows.
class Columns {
public:
    Columns(Row names, std::vector<Row> rows, std::string_view file)
        : names_{std::move(names)}, rows_{std::move(rows)}, file_{file} {}

    [[nodiscard]] std::optional<Column> named(Dimension dimension) const {
        std::vector<Candidate> found;
        for (std::size_t index = 0; index < names_.size(); ++index) {
            auto candidate = weigh(names_[index], index, dimension);
            if (candidate.points > 0 && holds_numbers(candidate.column))
                found.push_back(candidate);
        }
        std::ranges::stable_sort(found, std::greater{}, &Candidate::points);
        // Two clocks tell the same time, so either will do.
        if (found.size() > 1 && found[0].points == found[1].points && dimension != Dimension::time)
            fail(Status::io, "{} has both '{}' and '{}'; remove or rename the column that is not meant", file_,
                 readable(names_[found[0].column.index]), readable(names_[found[1].column.index]));
        return found.empty() ? std::nullopt : std::optional{found.front().column};
    }

    /// The one column besides the time, if its name says nothing else.
    [[nodiscard]] std::optional<Column> other_than(const Column& time, Dimension dimension) const {
        const auto rival = dimension == Dimension::voltage ? Dimension::current : Dimension::voltage;
        Column column{time.index == 0 ? 1U : 0U, {dimension}};
        const bool is_pair = std::ranges::all_of(rows_, [](const Row& row) { return row.size() <= 2; });
        return is_pair && weigh(column.in(names_), 0, rival).points <= 2 && holds_numbers(column)
                   ? std::optional{column}
                   : std::nullopt;
    }

    /// Also settles its decimal mark.
    bool holds_numbers(Column& column) const {
        column.notation.decimal_mark = decimal_mark_of(column);
        std::size_t numbers = 0;
        std::size_t filled = 0;
        for (const auto& row : rows_) {
            const auto cell = column.in(row);
            filled += cell.empty() ? 0U : 1U;
            numbers +=
                (column.notation.dimension == Dimension::time ? to_moment(cell, column.notation).has_value()
                                                              : to_quantity(cell, column.notation).has_value())
                    ? 1U
                    : 0U;
        }
        return numbers >= 2 && 2 * numbers > filled;
    }

private:
    /// 2,994 can be three volts or three thousand millivolts. Another cell of the column, or of the table,
    /// tells.
    [[nodiscard]] char decimal_mark_of(const Column& column) const {
        char in_table = 0;
        char seen = '.';
        for (const auto& row : rows_) {
            if (const char mark = proven_decimal_mark(column.in(row)))
                return mark;
            seen = contains(column.in(row), ",") ? ',' : seen;
            for (auto cell = row.begin(); in_table == 0 && cell != row.end(); ++cell)
                in_table = cell->find_first_not_of("0123456789+-.,") == std::string::npos &&
                                   std::ranges::count(*cell, '.') < 2
                               ? proven_decimal_mark(*cell)
                               : '\0';
        }
        return in_table != 0 ? in_table : seen;
    }

    Row names_;
    std::vector<Row> rows_;
    std::string_view file_;
};

bool is_number(const std::string& cell) {
    return to_moment(cell, {Dimension::time, 1, contains(cell, ",") ? ',' : '.'}).has_value();
}

bool has_number(const Row& row) {
    return std::ranges::any_of(row, is_number);
}

/// The table whose names stand in the first of `lines`, or that starts there without any.
std::optional<CurveLayout> table_at(std::span<const std::string_view> lines, CurveLayout layout,
                                    Dimension wanted, std::string_view file) {
    auto names = layout.cells_of(lines.front());
    const bool is_bare = names.size() == 2 && std::ranges::all_of(names, is_number);
    const auto is_time = [](const std::string& name) { return weigh(name, 0, Dimension::time).points > 0; };
    if (names.size() < 2 || names.size() > most_columns ||
        (!is_bare && (has_number(names) || std::ranges::none_of(names, is_time))))
        return std::nullopt;
    std::size_t first = is_bare ? 0 : 1;
    for (; first < std::min(lines.size(), most_lines_under_names) && !has_number(layout.cells_of(lines[first]));
         ++first) {
        const auto units = layout.cells_of(lines[first]);
        for (std::size_t index = 0; index < std::min(names.size(), units.size()); ++index)
            names[index] += " " + units[index];
    }
    if (first == lines.size() || !has_number(layout.cells_of(lines[first])))
        return std::nullopt;
    std::vector<Row> rows;
    for (const auto line : lines.subspan(first))
        rows.push_back(layout.cells_of(line));
    const Columns table{is_bare ? Row{"time"} : names, std::move(rows), file};
    const auto time = table.named(Dimension::time);
    if (!time)
        return std::nullopt;
    auto& column = wanted == Dimension::voltage ? layout.volts : layout.amps;
    column = table.named(wanted);
    column = column ? column : table.other_than(*time, wanted);
    if (!column)
        return std::nullopt;
    if (wanted == Dimension::voltage)
        layout.amps = table.named(Dimension::current);
    layout.time = *time;
    layout.lines_before_data += first;
    return layout;
}

} // namespace

std::vector<std::string> CurveLayout::cells_of(std::string_view line) const {
    auto cells = take_csv_row(line, separator);
    if (separator == ' ')
        std::erase(cells, "");
    while (!cells.empty() && cells.back().empty())
        cells.pop_back();
    return cells;
}

std::optional<CurveLayout> find_layout(std::string_view start, Dimension wanted, std::string_view name) {
    const auto lines = split(start, '\n');
    // Each try reads all the rows, so a file of many false starts is given up.
    constexpr int most_false_starts = 20;
    int false_starts = 0;
    for (std::size_t first = 0; first < std::min(lines.size(), most_title_lines); ++first) {
        bool is_data = false;
        for (const char separator : separators) {
            const CurveLayout layout{separator, first, {0, {Dimension::time}}};
            if (auto found = table_at(std::span{lines}.subspan(first), layout, wanted, name))
                return found;
            const auto cells = layout.cells_of(lines[first]);
            is_data = is_data || (cells.size() > 1 && is_number(cells.front()));
        }
        if (is_data && ++false_starts == most_false_starts)
            break;
    }
    return std::nullopt;
}

} // namespace canvolt::health
