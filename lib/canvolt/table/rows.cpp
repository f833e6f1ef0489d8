#include "canvolt/table/rows.hpp"

#include "canvolt/support/text.hpp"

#include <algorithm>

namespace canvolt {
namespace {

/// The place of the quote that closes the one at `opening`, or `npos`.
std::size_t closing_quote(std::string_view text, std::size_t opening) {
    auto place = text.find('"', opening + 1);
    while (place != std::string_view::npos && text.substr(place + 1).starts_with('"'))
        place = text.find('"', place + 2);
    return place;
}

std::size_t leading_blanks(std::string_view text, char separator) {
    std::size_t count = 0;
    while (count < text.size() && (text[count] == ' ' || (text[count] == '\t' && separator != '\t')))
        ++count;
    return count;
}

std::string_view unquoted(std::string_view cell) {
    // People write ="007" to stop a spreadsheet from rewriting a cell. It saves that as "=""007""".
    for (const std::string_view opening : {"\"", "=\"\"", "=\""}) {
        if (!cell.starts_with(opening))
            continue;
        const auto closing = opening.substr(opening.find('"'));
        cell.remove_prefix(std::min(opening.size(), cell.size()));
        cell.remove_suffix(cell.ends_with(closing) ? closing.size() : 0);
    }
    return trim(cell);
}

} // namespace

bool take_row(std::string_view& rest, char separator, RowCells& cells) {
    const auto ends_cell = [separator](char character) {
        return character == separator || character == '\n' || (separator == ' ' && character == '\t');
    };
    cells.clear();
    bool quotes_are_closed = true;
    for (bool goes_on = true; goes_on;) {
        const auto start = leading_blanks(rest, separator);
        const auto opening = start + (rest.substr(start).starts_with('=') ? 1 : 0);
        const bool is_quoted = rest.substr(opening).starts_with('"');
        const auto closing = is_quoted ? closing_quote(rest, opening) : start;
        quotes_are_closed = quotes_are_closed && closing != std::string_view::npos;
        auto end = closing == std::string_view::npos ? start : closing;
        while (end < rest.size() && !ends_cell(rest[end]))
            ++end;
        const auto cell = trim(rest.substr(start, end - start));
        if (separator != ' ' || !cell.empty())
            cells.push_back(is_quoted ? unquoted(cell) : cell);
        goes_on = end < rest.size() && rest[end] != '\n';
        rest.remove_prefix(std::min(end + 1, rest.size()));
    }
    return quotes_are_closed;
}

RowCells split_cells(std::string_view line, char separator) {
    RowCells cells;
    take_row(line, separator, cells);
    return cells;
}

} // namespace canvolt
