#include "canvolt/view/table/table_cells.hpp"

#include "canvolt/record/csv_cells.hpp"
#include "canvolt/record/keys.hpp"

#include <utility>

namespace canvolt {
namespace {

bool is_about_cells(const Key& key) {
    return !key.is_declared() && (key.view().starts_with("cell_") || key.view().ends_with("_cell"));
}

std::optional<std::pair<std::int64_t, int>> plain_number(const Field& field) {
    if (field.kind != Field::Kind::number || field.text_size > 0)
        return std::nullopt;
    return std::pair<std::int64_t, int>{field.count, field.decimals};
}

} // namespace

void TableCells::take(const Pack::Update& update) {
    if (update.device >= devices_.size())
        devices_.resize(update.device + 1);
    auto& device = devices_[update.device];
    if (update.slot >= device.slots.size())
        device.slots.resize(update.slot + 1);
    auto& slot = device.slots[update.slot];
    if (update.has_new_keys || slot.last_update == 0)
        link_fields(update, slot);
    device.state = &update.state;
    device.unchanged_until = no_time;
    slot.last_update = ++updates_;
    slot.fresh_until = update.fresh_until();
    slot.has_news = true;
    if (slot.says_if_cells_are_measured && device.measures_cells != update.state.measures_cells()) {
        device.measures_cells = !device.measures_cells;
        for (const auto& other : device.slots)
            mark_due(other);
    }
}

void TableCells::link_fields(const Pack::Update& update, Slot& slot) {
    const auto origin_in = [&](std::uint32_t column) -> Origin& {
        auto& origins = columns_[column].origins;
        if (const auto known = std::ranges::find(origins, update.slot, &Origin::slot); known != origins.end())
            return *known;
        slot.columns.push_back(column);
        return origins.emplace_back(Origin{update.device, update.slot, std::nullopt});
    };
    for (const auto column : slot.columns)
        origin_in(column).field.reset();
    const auto fields = update.record.fields();
    for (std::size_t index = 0; index < fields.size(); ++index)
        origin_in(column_for(update.record, fields[index])).field = index;
    slot.says_if_cells_are_measured = update.record.find(keys::cells_measured) != nullptr;
}

std::uint32_t TableCells::column_for(const Record& record, const Field& field) {
    std::pair name{Place{record.bus, record.device}, std::string{field.key.unique().view()}};
    if (const auto known = column_numbers_.find(name); known != column_numbers_.end())
        return known->second;
    const auto number = writer_.add_column(name.first, name.second);
    columns_.push_back({.is_list = field.is_list(), .is_about_cells = is_about_cells(field.key)});
    column_numbers_.emplace(std::move(name), number);
    return number;
}

bool TableCells::show(Time time) {
    for (auto& device : devices_) {
        if (time > device.unchanged_until)
            find_changes(device, time);
    }
    for (const auto number : due_) {
        auto& column = columns_[number];
        column.is_due = false;
        if (column.is_list)
            set_cell(number, merged_list(column));
        else
            show_newest(number, column);
    }
    due_.clear();
    return filled_cells_ > 0;
}

void TableCells::find_changes(DeviceSlots& device, Time time) {
    device.unchanged_until = never;
    for (std::size_t index = 0; index < device.slots.size(); ++index) {
        auto& slot = device.slots[index];
        if (slot.last_update == 0)
            continue;
        // The device's later messages can move the limit, as they do for a page of a multiplexed message.
        if (!slot.has_news || time > slot.fresh_until)
            slot.fresh_until = device.state->fresh_until(device.state->slots()[index]);
        const bool was_fresh = std::exchange(slot.is_fresh, time <= slot.fresh_until);
        if (was_fresh != slot.is_fresh)
            mark_due(slot);
        else if (slot.has_news)
            mark_changed(slot, device.state->slots()[index].record);
        slot.has_news = false;
        if (slot.is_fresh)
            device.unchanged_until = std::min(device.unchanged_until, slot.fresh_until);
    }
}

void TableCells::mark_due(std::uint32_t column) {
    if (!std::exchange(columns_[column].is_due, true))
        due_.push_back(column);
}

void TableCells::mark_due(const Slot& slot) {
    for (const auto column : slot.columns)
        mark_due(column);
}

/// Most values are the same from one row to the next, and need not be formatted again.
void TableCells::mark_changed(const Slot& slot, const Record& record) {
    const auto fields = record.fields();
    for (const auto number : slot.columns) {
        const auto& column = columns_[number];
        const auto& field = column.origins.front().field;
        const bool is_same = column.origins.size() == 1 && field && column.number &&
                             column.number == plain_number(fields[*field]);
        if (!is_same)
            mark_due(number);
    }
}

void TableCells::clear() {
    for (auto& device : devices_) {
        for (auto& slot : device.slots) {
            mark_due(slot);
            slot = {.columns = std::move(slot.columns)};
        }
    }
}

const Record& TableCells::record_of(const Origin& origin) const {
    return devices_[origin.device].state->slots()[origin.slot].record;
}

const Field* TableCells::field_of(const Origin& origin, const Column& column) const {
    const auto& device = devices_[origin.device];
    if (!origin.field || !device.slots[origin.slot].is_fresh ||
        (column.is_about_cells && !device.measures_cells))
        return nullptr;
    return &record_of(origin).fields()[*origin.field];
}

void TableCells::show_newest(std::uint32_t number, Column& column) {
    const auto& newest = *std::ranges::max_element(column.origins, {}, [this](const Origin& origin) {
        return devices_[origin.device].slots[origin.slot].last_update;
    });
    const auto* field = field_of(newest, column);
    column.number = field != nullptr ? plain_number(*field) : std::nullopt;
    if (field == nullptr)
        return set_cell(number, {});
    buffer_.resize(std::max(buffer_.size(), field_room + 2 * field->text_size));
    set_cell(number, {buffer_.data(), put_csv_value(buffer_.data(), record_of(newest), *field)});
}

/// A list such as `alarms` may come in several messages. It is `none` only while all of them say so.
std::string TableCells::merged_list(const Column& column) const {
    std::vector<std::string> items;
    bool is_complete = true;
    for (const auto& origin : column.origins) {
        const auto* field = field_of(origin, column);
        is_complete = is_complete && field != nullptr && field->is_list();
        if (field == nullptr || field->text_size == 0)
            continue;
        for (const auto item : split(record_of(origin).text_of(*field), ',')) {
            if (std::ranges::count(items, item) == 0)
                items.emplace_back(item);
        }
    }
    if (items.empty())
        return is_complete ? "none" : "";
    return join(items, " ");
}

void TableCells::set_cell(std::uint32_t number, std::string_view cell) {
    auto& is_filled = columns_[number].is_filled;
    filled_cells_ = filled_cells_ - (is_filled ? 1 : 0) + (cell.empty() ? 0 : 1);
    is_filled = !cell.empty();
    writer_.set(number, cell);
}

} // namespace canvolt
