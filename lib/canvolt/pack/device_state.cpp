#include "canvolt/pack/device_state.hpp"

#include "canvolt/support/text.hpp"

namespace canvolt {
namespace {

std::string_view first_stem(const Record& record) {
    return record.fields().empty() ? "" : record.fields().front().key.stem();
}

struct Source {
    const Record* record;
    const Field* field;
};

void add_united(Record& merged, std::span<const Source> sources) {
    std::vector<std::string_view> items;
    for (const auto& [record, field] : sources) {
        for (const auto item : split(record->text_of(*field), ',')) {
            if (!item.empty() && std::ranges::count(items, item) == 0)
                items.push_back(item);
        }
    }
    merged.add_list(sources.front().field->key, sources.front().field->kind);
    for (const auto item : items)
        merged.add_item(item);
}

/// Identity first, then the main values, then the rest; cells and taps in their order; alarms last.
int place_in_record(const Key& key) {
    constexpr std::array<std::string_view, 9> leading{"serial",      "label",           "firmware",
                                                      "voltage",     "current",         "soc",
                                                      "temperature", "temperature_max", "temperature_min"};
    if (const auto index = std::max(index_in(key, "cell"), index_in(key, "tap")))
        return 100 + static_cast<int>(index);
    return key == "alarms" ? 1000 : static_cast<int>(std::ranges::find(leading, key.stem()) - leading.begin());
}

void add_unless_there(Record& record, std::string_view name, Decimal volts) {
    if (const Key key{name, "V"}; record.find(key.view()) == nullptr)
        record.add_number(key, volts);
}

} // namespace

void DeviceState::update(const Record& record) {
    last_heard_ = record.time;
    auto part = std::ranges::find_if(parts_, [&record](const Part& known) {
        return known.record.message == record.message && first_stem(known.record) == first_stem(record);
    });
    if (part == parts_.end())
        part = parts_.emplace(part);
    part->record = record;
    part->number = ++updates_;
}

bool DeviceState::has(std::string_view message_or_key, Time since) const {
    const auto is_it = [message_or_key](const Field& field) {
        return field.key.view() == message_or_key || field.key.stem() == message_or_key;
    };
    return std::ranges::any_of(parts_, [&](const Part& part) {
        return part.record.time >= since &&
               (part.record.message == message_or_key || std::ranges::any_of(part.record.fields(), is_it));
    });
}

std::string DeviceState::latest(std::string_view key, std::string_view message) const {
    const Part* newest = nullptr;
    for (const auto& part : parts_) {
        if ((message.empty() || part.record.message == message) && part.record.find(key) != nullptr &&
            (newest == nullptr || part.number > newest->number))
            newest = &part;
    }
    return newest == nullptr ? "" : newest->record[key];
}

bool DeviceState::measures_cells() const {
    return latest("cells_measured") != "false";
}

std::vector<const Record*> DeviceState::parts() const {
    std::vector<const Part*> sorted;
    for (const auto& part : parts_)
        sorted.push_back(&part);
    std::ranges::sort(sorted, {}, &Part::number);
    std::vector<const Record*> records(sorted.size());
    std::ranges::transform(sorted, records.begin(), [](const Part* part) { return &part->record; });
    return records;
}

Record DeviceState::merged() const {
    // One value may come in volts from one message and in counts from another, so the stem is what counts.
    std::vector<std::vector<Source>> by_stem;
    const auto in_order = parts();
    for (const auto* record : in_order) {
        for (const auto& field : record->fields()) {
            auto same = std::ranges::find(by_stem, field.key.stem(), [](const auto& sources) {
                return sources.front().field->key.stem();
            });
            if (same == by_stem.end())
                same = by_stem.emplace(same);
            same->push_back({record, &field});
        }
    }
    // The order must not depend on which message came last.
    std::ranges::sort(by_stem, {}, [](const auto& sources) {
        const auto& key = sources.front().field->key;
        return std::pair{place_in_record(key), key.view()};
    });

    Record merged;
    if (!in_order.empty()) {
        merged = Record{in_order.back()->device, "reading"};
        merged.bus = in_order.back()->bus;
        merged.time = last_heard_;
    }
    const bool has_no_cells = !measures_cells();
    for (const auto& sources : by_stem) {
        const auto& key = sources.back().field->key;
        if (sources.back().field->is_list())
            add_united(merged, sources);
        else if (has_no_cells && (key.view().starts_with("cell_") || key.view().ends_with("_cell")))
            merged.add_null(key);
        else
            merged.add_copy(*sources.back().record, *sources.back().field);
    }
    add_derived(merged);
    return merged;
}

unsigned index_in(const Key& key, std::string_view stem) {
    const auto name = key.stem();
    if (name.size() <= stem.size() || !name.starts_with(stem) || name[stem.size()] != '_')
        return 0;
    return static_cast<unsigned>(to_unsigned(name.substr(stem.size() + 1)).value_or(0));
}

std::vector<std::optional<Decimal>> cell_voltages(const Record& merged) {
    std::vector<std::optional<Decimal>> cells;
    for (const auto& field : merged.fields()) {
        if (const auto index = index_in(field.key, "cell"); index > 0 && field.kind == Field::Kind::number) {
            cells.resize(std::max<std::size_t>(cells.size(), index));
            cells[index - 1] = field.number();
        }
    }
    return cells;
}

std::vector<Decimal> tap_steps(const Record& merged) {
    std::vector<Decimal> steps;
    std::int64_t below = 0;
    for (unsigned tap = 1; tap <= 6; ++tap) {
        const auto volts = merged.number(tap == 6 ? "voltage_V" : Key{"tap", tap, "V"}.view());
        if (!volts)
            return {};
        steps.push_back({volts->count - below, volts->decimals});
        below = volts->count;
    }
    return steps;
}

void add_derived(Record& merged) {
    if (const auto steps = tap_steps(merged); !steps.empty()) {
        const auto [lowest, highest] = std::ranges::minmax(steps, {}, &Decimal::count);
        add_unless_there(merged, "tap_max", highest);
        add_unless_there(merged, "tap_min", lowest);
        add_unless_there(merged, "tap_spread", {highest.count - lowest.count, highest.decimals});
    }
    // Every family's modules have four cells or more, and extremes of some cells would be a guess.
    if (const auto cells = cell_voltages(merged);
        cells.size() >= 4 && std::ranges::all_of(cells, &std::optional<Decimal>::has_value)) {
        const auto [lowest, highest] =
            std::ranges::minmax(cells, {}, [](const auto& cell) { return cell->count; });
        add_unless_there(merged, "cell_max", *highest);
        add_unless_there(merged, "cell_min", *lowest);
    }
    const auto highest = merged.number("cell_max_V");
    if (const auto lowest = merged.number("cell_min_V"); highest && lowest)
        add_unless_there(merged, "cell_spread", {highest->count - lowest->count, highest->decimals});
}

} // namespace canvolt
