#include "canvolt/check/values/value_history.hpp"

#include "canvolt/layout/glossary.hpp"
#include "canvolt/support/text.hpp"

namespace canvolt {
namespace {

/// In the order of `ValueHistory::Derived`.
constexpr std::array derived_names{keys::cell_max, keys::cell_min, keys::cell_spread,
                                   keys::tap_max,  keys::tap_min,  keys::tap_spread};

bool is_below(Decimal left, Decimal right) {
    return left.decimals == right.decimals ? left.count < right.count : std::is_lt(compare(left, right));
}

/// Empty where a null is no fault, as for the cells of a module that says it is not measuring them.
std::string_view why_unusable(const Pack::Update& update, const Field& field) {
    if (field.kind != Field::Kind::null)
        return "is not a number";
    if (update.record.flaw != nullptr || update.family.traits().declared)
        return "could not be read";
    return update.state.measures_cells() ? "has no sensor" : "";
}

} // namespace

bool is_cell_key(std::string_view key) {
    return lower(key).starts_with("cell_") || lower(key).ends_with("_cell");
}

void ValueRange::note(const TimedValue& sample) {
    if (!lowest || is_below(sample.value, lowest->value))
        lowest = sample;
    if (!highest || is_below(highest->value, sample.value))
        highest = sample;
}

void ValueHistory::choose_keys(const Device& device, DeviceHistory& history) const {
    const auto add_key = [&history](std::string_view key) {
        const auto is_it = [key](std::string_view name) { return equal_ignoring_case(name, key); };
        if (std::ranges::any_of(history.keys, is_it, &KeyHistory::key))
            return;
        if (const auto* name = std::ranges::find_if(derived_names, is_it); name != derived_names.end())
            history.derived.at(static_cast<std::size_t>(name - derived_names.begin())) = history.keys.size();
        history.keys.push_back({std::string{key}});
    };
    for (const auto* limit : criteria_.limits_of(device))
        add_key(limit->key);
    for (const auto& term : glossary_of(device.family).terms()) {
        for (const auto& threshold : term.thresholds)
            add_key(threshold.key);
    }
    history.has_keys = true;
}

void ValueHistory::find_targets(const Pack::Update& update, DeviceHistory& history) {
    auto& targets = grown_to(history.targets, update.slot);
    targets.clear();
    const auto fields = update.record.fields();
    for (std::size_t field = 0; field < fields.size(); ++field) {
        const auto& name = fields[field].key;
        for (std::size_t key = 0; key < history.keys.size(); ++key) {
            auto& known = history.keys[key];
            const bool as_counts = is_in_counts(name) && !name.is_suspect() &&
                                   equal_ignoring_case(Key{name.stem(), "V"}.view(), known.key);
            if (!as_counts && !equal_ignoring_case(name.view(), known.key) &&
                !equal_ignoring_case(name.unique().view(), known.key))
                continue;
            targets.push_back({field, key, as_counts});
            known.slots[std::string{name.is_declared() ? name.unique().view() : ""}].insert(update.slot);
        }
    }
}

void ValueHistory::take(const Pack::Update& update) {
    auto& history = grown_to(devices_, update.device);
    if (update.has_new_keys) {
        if (!history.has_keys)
            choose_keys(update.record.device, history);
        find_targets(update, history);
        slots_.choose(update, !history.targets[update.slot].empty());
    }
    const auto& record = update.record;
    for (const auto& target : history.targets[update.slot]) {
        const auto& field = record.fields()[target.field];
        auto& key = history.keys[target.key];
        if (field.has_number()) {
            (target.is_in_counts ? key.counts : key.values).note({field.number(), record.time});
        } else if (key.unusable.empty()) {
            key.unusable = why_unusable(update, field);
            key.unusable_at = record.time;
        }
    }
}

void ValueHistory::add(std::size_t device, Derived key, const TimedValue& sample) {
    auto& history = devices_[device];
    if (const auto index = history.derived[static_cast<std::size_t>(key)]) {
        history.keys[*index].values.note(sample);
        history.keys[*index].is_derived = true;
    }
}

void ValueHistory::add(std::size_t device, Derived key, const ValueRange& range) {
    for (const auto& sample : {range.lowest, range.highest}) {
        if (sample)
            add(device, key, *sample);
    }
}

void ValueHistory::add_lower_bound(std::size_t device, Derived key, const TimedValue& sample) {
    if (const auto index = devices_[device].derived[static_cast<std::size_t>(key)]) {
        auto& highest = devices_[device].keys[*index].values.highest;
        highest = !highest || is_below(highest->value, sample.value) ? sample : *highest;
    }
}

void ValueHistory::note_cell_without_value(std::size_t device, Time time) {
    auto& history = devices_[device];
    for (const auto key : {Derived::cell_max, Derived::cell_min, Derived::cell_spread}) {
        const auto index = history.derived[static_cast<std::size_t>(key)];
        if (index && history.keys[*index].unusable.empty()) {
            history.keys[*index].unusable = "was not known throughout, because a cell had no value";
            history.keys[*index].unusable_at = time;
        }
    }
}

const ValueHistory::DeviceHistory* ValueHistory::history_of(const Place& place) const {
    const auto index = pack_.index_of(place);
    return index && *index < devices_.size() ? &devices_[*index] : nullptr;
}

const KeyHistory* ValueHistory::find(const Place& place, std::string_view key) const {
    const auto* history = history_of(place);
    if (history == nullptr)
        return nullptr;
    const auto found = std::ranges::find_if(
        history->keys, [key](const KeyHistory& known) { return equal_ignoring_case(known.key, key); });
    return found != history->keys.end() && found->has_come() ? &*found : nullptr;
}

ValueRange ValueHistory::range_of(const Place& place, std::string_view key) const {
    const auto* history = find(place, key);
    if (history == nullptr)
        return {};
    auto range = history->values;
    const auto* finder = pack_.scale_finder_of(place);
    for (const auto& counts : {history->counts.lowest, history->counts.highest}) {
        if (const auto volts = counts && finder != nullptr
                                   ? finder->volts(place.second.address, counts->value.count)
                                   : std::nullopt)
            range.note({*volts, counts->time});
    }
    return range;
}

ValueRange ValueHistory::unmeasured_means(const Place& place) const {
    const auto* history = history_of(place);
    return history == nullptr ? ValueRange{} : history->unmeasured_means;
}

} // namespace canvolt
