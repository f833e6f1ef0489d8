#include "canvolt/table/rows.hpp"

#include "canvolt/support/text.hpp"

namespace canvolt {

CsvRow take_csv(std::string_view& rest, char separator) {
    std::vector<std::string> cells(1);
    bool quoted = false;
    while (!rest.empty()) {
        const char character = rest.front();
        rest.remove_prefix(1);
        if (quoted && character == '"' && rest.starts_with('"')) {
            cells.back() += character;
            rest.remove_prefix(1);
        } else if (character == '"' && (quoted || trim(cells.back()).empty())) {
            quoted = !quoted;
        } else if (!quoted && character == '\n') {
            break;
        } else if (!quoted && character == separator) {
            cells.emplace_back();
        } else {
            cells.back() += character;
        }
    }
    for (auto& cell : cells)
        cell = std::string{trim(cell)};
    return {std::move(cells), quoted};
}

std::vector<std::string> take_csv_row(std::string_view& rest, char separator) {
    return take_csv(rest, separator).cells;
}

} // namespace canvolt
