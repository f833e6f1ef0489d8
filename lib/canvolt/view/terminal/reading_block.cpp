#include "canvolt/view/terminal/reading_block.hpp"

#include "canvolt/pack/derived_keys.hpp"
#include "canvolt/record/keys.hpp"
#include "canvolt/support/text.hpp"

#include <algorithm>

namespace canvolt {
namespace {

using Rows = std::vector<std::pair<std::string, std::string>>;

std::string name_for_people(const Key& key) {
    std::string name{key.stem()};
    if (!key.is_declared())
        std::ranges::replace(name, '_', ' ');
    return name;
}

std::string value_for_people(const Record& reading, const Field& field) {
    if (field.kind == Field::Kind::null)
        return "-";
    if (field.kind == Field::Kind::boolean)
        return field.count != 0 ? "yes" : "no";
    if (field.is_list()) {
        const auto items = split(reading.text_of(field), ',');
        return field.text_size == 0 ? "none" : join({items.begin(), items.end()});
    }
    const auto unit = field.key.unit() == "pct" ? "%" : field.key.unit();
    return text("{}{}{}", reading.value_of(field), unit.empty() ? "" : " ", unit);
}

std::vector<std::string> aligned(const Rows& rows) {
    std::size_t width = 0;
    for (const auto& [name, value] : rows)
        width = std::max(width, name.size());
    std::vector<std::string> entries;
    entries.reserve(rows.size());
    for (const auto& [name, value] : rows)
        entries.push_back(text("{:<{}}  {}", name, width, value));
    return entries;
}

/// As many columns as fit, filled downwards or across.
std::string in_columns(const std::vector<std::string>& entries, std::size_t room, bool downwards) {
    constexpr std::size_t gap = 2;
    constexpr std::size_t most_columns = 8;
    std::size_t width = 0;
    for (const auto& entry : entries)
        width = std::max(width, entry.size());
    const auto columns = std::clamp<std::size_t>(room / (width + gap), 1, most_columns);
    const auto rows = (entries.size() + columns - 1) / columns;
    std::string lines;
    for (std::size_t row = 0; row < rows; ++row) {
        for (std::size_t column = 0; column < columns; ++column) {
            if (const auto index = downwards ? column * rows + row : row * columns + column;
                index < entries.size())
                lines += text("{:{}}{:<{}}", "", gap, entries[index], width);
        }
        lines.resize(lines.find_last_not_of(' ') + 1);
        lines += '\n';
    }
    return lines;
}

} // namespace

std::string to_block(const Record& reading, std::size_t columns) {
    const auto heading =
        text("{}{}{}\n", to_string(reading.device), reading.bus.empty() ? "" : " on ", reading.bus);
    Rows values;
    std::vector<std::string> cells;
    Rows alarms;
    std::vector<std::string> identity;
    for (const auto& field : reading.fields()) {
        if (index_in(field.key, "cell") > 0)
            cells.push_back(text("{:>2}: {:<6}", index_in(field.key, "cell"),
                                 field.has_number() ? reading.value_of(field) : "-"));
        else if (field.key == Key{keys::serial} || field.key == Key{keys::label} ||
                 field.key == Key{keys::firmware})
            identity.push_back(text("{} {}", field.key.view(), reading.value_of(field)));
        else
            (field.key == Key{keys::alarms} || field.key == Key{keys::stale} ? alarms : values)
                .emplace_back(name_for_people(field.key), value_for_people(reading, field));
    }
    auto block = heading + in_columns(aligned(alarms), 0, true) + in_columns(aligned(values), columns, true);
    if (!cells.empty())
        block += "  cells (V)\n" + in_columns(cells, columns, false);
    return identity.empty() ? block : text("{}  {}\n", block, join(identity));
}

} // namespace canvolt
