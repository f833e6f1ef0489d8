#include "canvolt/pack/merged_reading.hpp"

#include "canvolt/support/text.hpp"

#include <algorithm>
#include <map>

namespace canvolt {
namespace {

struct Source {
    const Record* record;
    const Field* field;
    bool is_stale;
};

void add_united(Record& merged, std::span<const Source> sources) {
    std::vector<std::string_view> items;
    for (const auto& [record, field, is_stale] : sources) {
        for (const auto item : split(record->text_of(*field), ',')) {
            if (!item.empty() && std::ranges::count(items, item) == 0)
                items.push_back(item);
        }
    }
    // If one of the messages is stale, it may hold an alarm by now, so the list cannot be shown as empty.
    if (items.empty() && std::ranges::any_of(sources, &Source::is_stale))
        return static_cast<void>(merged.add_null(sources.front().field->key));
    merged.add_list(sources.front().field->key, sources.front().field->kind);
    for (const auto item : items)
        merged.add_item(item);
}

/// Identity first, then the main values, then the rest; cells and taps in their order; alarms last.
int place_in_record(const Key& key) {
    constexpr std::array<std::string_view, 9> leading{"serial",      "label",           "firmware",
                                                      "voltage",     "current",         "soc",
                                                      "temperature", "temperature_max", "temperature_min"};
    if (const auto index = std::max(index_in(key, keys::cell_stem), index_in(key, keys::tap_stem)))
        return 100 + static_cast<int>(index);
    return key == Key{keys::alarms}
               ? 1000
               : static_cast<int>(std::ranges::find(leading, key.stem()) - leading.begin());
}

/// One value may come in volts from one message and in counts from another, so the stem is what counts. The
/// newest source of each is the last.
std::vector<std::vector<Source>> sources_by_quantity(const DeviceState& state) {
    std::vector<const DeviceState::Slot*> slots;
    for (const auto& slot : state.slots())
        slots.push_back(&slot);
    std::ranges::sort(slots, {}, &DeviceState::Slot::number);
    std::map<std::string_view, std::vector<Source>> by_stem;
    for (const auto* slot : slots) {
        const bool is_stale = state.is_stale(*slot, state.heard().last());
        // Names and versions stay true, however long ago they were asked for.
        for (const auto& field : slot->record.fields())
            by_stem[field.key.stem()].push_back(
                {&slot->record, &field, is_stale && (slot->required || field.has_number())});
    }
    std::vector<std::vector<Source>> all;
    all.reserve(by_stem.size());
    for (auto& [stem, sources] : by_stem)
        all.push_back(std::move(sources));
    // The order must not depend on which message came last.
    std::ranges::stable_sort(all, {}, [](const auto& sources) {
        const auto& key = sources.front().field->key;
        return std::pair{place_in_record(key), key.view()};
    });
    return all;
}

void add_value(Record& merged, const Record& record, const Field& field, const CountsToVolts& to_volts) {
    merged.add_copy(field.key.unique(), record, field);
    if (!is_in_counts(field.key) || !field.has_number())
        return;
    if (const auto volts = to_volts(field.count))
        merged.add_number(Key{field.key.stem(), "V"}, *volts);
}

void add_stale_messages(Record& merged, const DeviceState& state, Time now) {
    std::vector<std::string> names;
    for (const auto& slot : state.slots()) {
        if (slot.required && state.is_stale(slot, now) && std::ranges::count(names, slot.record.message) == 0)
            names.emplace_back(slot.record.message);
    }
    if (!names.empty())
        merged.add_text(Key{keys::stale}, join(names, " "));
}

} // namespace

Record merged_reading(const DeviceState& state, const TapAligner& taps, Time now,
                      const CountsToVolts& to_volts) {
    if (state.slots().empty())
        return {};
    Record merged{state.slots().front().record.device, messages::reading};
    merged.bus = state.slots().front().record.bus;
    merged.time = state.last_heard();
    const bool has_no_cells = !state.measures_cells();
    for (const auto& sources : sources_by_quantity(state)) {
        const auto& [record, field, is_stale] = sources.back();
        const auto key = field->key.unique();
        if (field->is_list())
            add_united(merged, sources);
        else if (is_stale ||
                 (has_no_cells && (key.view().starts_with("cell_") || key.view().ends_with("_cell"))))
            merged.add_null(key);
        else
            add_value(merged, *record, *field, to_volts);
    }
    add_derived(merged, state.traits(), taps);
    add_stale_messages(merged, state, now);
    return merged;
}

} // namespace canvolt
