#include "canvolt/pack/merged_reading.hpp"

#include "canvolt/support/text.hpp"

#include <algorithm>
#include <map>
#include <set>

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

/// Groups the fields by their key without its unit, since Ioxus sends counts until its scale is known and volts
/// afterwards. In each group the newest field is the last.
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

/// Alarms come first, then the measurements from the whole to the parts, then the settings and the identity.
std::pair<int, std::size_t> place_in_reading(const Key& key, const std::set<std::string_view>& measured_stems) {
    constexpr std::array<std::string_view, 14> leading{
        keys::alarms,      keys::stale, "voltage",  "current",     "soc",     "temperature", "temperature_max",
        "temperature_min", "cell_max",  "cell_min", "cell_spread", "tap_max", "tap_min",     "tap_spread"};
    constexpr std::array identity{keys::serial, keys::label, keys::firmware};
    if (const auto* found = std::ranges::find(leading, key.stem()); found != leading.end())
        return {0, found - leading.begin()};
    if (const auto* found = std::ranges::find(identity, key.stem()); found != identity.end())
        return {4, found - identity.begin()};
    if (const auto index = std::max(index_in(key, keys::cell_stem), index_in(key, keys::tap_stem)))
        return {2, index};
    return {measured_stems.contains(key.stem()) ? 1 : 3, 0};
}

/// Puts a DBC file's Cell2 before its Cell10.
std::pair<std::string_view, std::size_t> place_by_number(const Key& key) {
    const auto name = key.is_declared() ? key.view() : "";
    return {name.substr(0, name.find_first_of("0123456789")), name.size()};
}

Record in_reading_order(const Record& merged, const DeviceState& state) {
    // What ages is a measurement. A setting or a name stays true until it is changed.
    std::set<std::string_view> measured_stems;
    for (const auto& slot : state.slots()) {
        for (const auto& field : slot.record.fields()) {
            if (state.fresh_until(slot) != never)
                measured_stems.insert(field.key.stem());
        }
    }
    std::vector<Field> fields{merged.fields().begin(), merged.fields().end()};
    std::ranges::stable_sort(fields, {}, [&](const Field& field) {
        return std::pair{place_in_reading(field.key, measured_stems), place_by_number(field.key)};
    });
    auto ordered = merged;
    ordered.clear_fields();
    for (const auto& field : fields)
        ordered.add_copy(merged, field);
    return ordered;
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
    return in_reading_order(merged, state);
}

} // namespace canvolt
