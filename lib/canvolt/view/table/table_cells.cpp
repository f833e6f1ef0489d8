#include "canvolt/view/table/table_cells.hpp"

#include "canvolt/record/csv_cells.hpp"

namespace canvolt {
namespace {

bool is_about_cells(const Key& key) {
    return !key.is_declared() && (key.view().starts_with("cell_") || key.view().ends_with("_cell"));
}

} // namespace

TableCells::Speaker& TableCells::speaker_at(const Place& place) {
    const auto [position, is_new] = speakers_.try_emplace(place);
    if (!is_new)
        return position->second;
    // How often a part of a nested device is heard depends on how many there are.
    const auto& [bus, device] = place;
    std::vector<decltype(speakers_)::value_type*> relatives;
    for (auto& other : speakers_) {
        const auto& [family, address] = other.first.second;
        if (other.first.first == bus && family == device.family && address.first == device.address.first &&
            address.parts == device.address.parts)
            relatives.push_back(&other);
    }
    const auto& family = families_.named(device.family);
    for (auto* other : relatives)
        other->second.state.set_required_messages(
            family.required_messages(other->first.second.address, relatives.size()), true);
    return position->second;
}

std::uint32_t TableCells::column_for(const Place& place, const Field& field) {
    std::pair name{place, std::string{field.key.unique().view()}};
    if (const auto known = column_numbers_.find(name); known != column_numbers_.end())
        return known->second;
    const auto number = writer_.add_column(place, name.second);
    columns_.push_back({.is_list = field.is_list()});
    column_numbers_.emplace(std::move(name), number);
    return number;
}

/// Puts the links in the order of the fields, in which they nearly always are already.
void TableCells::link_fields(Speaker& speaker, std::size_t part, const Record& record) {
    speaker.links.resize(std::max(speaker.links.size(), part + 1));
    auto& links = speaker.links[part];
    std::ptrdiff_t position = 0;
    for (const auto& field : record.fields()) {
        auto link = std::ranges::find(links.begin() + position, links.end(), field.key, &Link::key);
        if (link == links.end()) {
            link = links.insert(link, {field.key, column_for({record.bus, record.device}, field)});
            columns_[link->column].origins.push_back({&speaker, part, field.key});
        }
        std::iter_swap(link, links.begin() + position++);
    }
}

void TableCells::take(const Record& record) {
    auto& speaker = speaker_at({record.bus, record.device});
    const auto part = speaker.state.update(record, record.time).part;
    link_fields(speaker, part, record);

    auto changed = std::span{speaker.links}.subspan(part, 1);
    if (record.find("cells_measured") != nullptr) {
        speaker.measures_cells = speaker.state.measures_cells();
        changed = speaker.links;
    }
    for (const auto& links : changed) {
        for (const auto& link : links)
            columns_[link.column].shown_until = no_time;
    }
}

const Field* TableCells::field_at(Time time, const Origin& origin, Column& column) {
    const auto& part = origin.latest();
    const auto fresh_until = part.freshness.last() + origin.speaker->state.allowance_of(part).value_or(
                                                         Freshness::allowance_without_period);
    if (time > fresh_until)
        return nullptr;
    // Until a message has come twice, its allowance changes with what the device's others show.
    column.shown_until = std::min(column.shown_until, part.freshness.observed() ? fresh_until : time);
    const auto* field = part.record.find(origin.key.view());
    if (field == nullptr || (!origin.speaker->measures_cells && is_about_cells(origin.key)))
        return nullptr;
    return field;
}

std::string_view TableCells::newest_cell(Column& column, Time time) {
    const auto& newest = *std::ranges::max_element(column.origins, {},
                                                   [](const Origin& origin) { return origin.latest().number; });
    const auto* field = field_at(time, newest, column);
    if (field == nullptr)
        return {};
    cell_.resize(std::max(cell_.size(), field_room + 2 * field->text_size));
    return {cell_.data(), put_csv_value(cell_.data(), newest.latest().record, *field)};
}

/// A list such as `alarms` may come in several messages. It is `none` only while all of them say so.
std::string_view TableCells::united_cell(Column& column, Time time) {
    std::vector<std::string> items;
    bool is_whole = true;
    for (const auto& origin : column.origins) {
        const auto* field = field_at(time, origin, column);
        is_whole = is_whole && field != nullptr && field->is_list();
        if (field == nullptr || field->text_size == 0)
            continue;
        for (const auto item : split(origin.latest().record.text_of(*field), ',')) {
            if (std::ranges::count(items, item) == 0)
                items.emplace_back(item);
        }
    }
    if (items.empty())
        return is_whole ? "none" : "";
    cell_ = join(items, " ");
    return cell_;
}

bool TableCells::show(Time time) {
    bool has_value = false;
    for (std::uint32_t number = 0; number < columns_.size(); ++number) {
        auto& column = columns_[number];
        if (time > column.shown_until) {
            column.shown_until = never;
            const auto cell = column.origins.empty() ? ""
                              : column.is_list       ? united_cell(column, time)
                                                     : newest_cell(column, time);
            column.is_filled = !cell.empty();
            writer_.set(number, cell);
        }
        has_value = has_value || column.is_filled;
    }
    return has_value;
}

void TableCells::forget() {
    for (auto& column : columns_)
        column = {.is_list = column.is_list};
    speakers_.clear();
}

} // namespace canvolt
