#include "canvolt/pack/pack.hpp"
#include "canvolt/pack/merged_reading.hpp"

#include <utility>

namespace canvolt {
namespace {

/// Without times, a message is stale after 100 of its family's records at the least.
constexpr Duration time_a_record = shortest_learnt_timeout / 100;

/// Whether a request is for this device: by its address, or to everyone in its group or in the family.
bool is_for(const Record& request, Address device) {
    if (!request.device.address.is_everyone())
        return request.device.address == device;
    const auto group =
        request.find(keys::group) != nullptr ? request.number(keys::group) : request.number(keys::string);
    return !group || group->count == device.first;
}

} // namespace

Pack::Pack(const Families& families, Notify notify)
    : families_{families}, device_list_{families}, decoder_{families, *this, std::move(notify)} {
    decoder_.set_doubt_sink([this](const Doubt& doubt) { note_doubt(doubt); });
}

void Pack::add_listener(Listener& listener) {
    listeners_.push_back(&listener);
    ++generation_;
}

void Pack::take(const Record& record) {
    if (record.device.family.empty())
        return;
    if (!record.transient)
        return update(record);
    device_list_.take(record);
    if (record.request)
        return note_request(record);
    for (auto* listener : listeners_)
        listener->on_acknowledgement(record);
}

void Pack::note_request(const Record& request) {
    auto& branch = branch_of(request);
    if (branch.scale_finder)
        branch.scale_finder->take(request);
    const auto time = time_of(request, branch);
    const bool is_broadcast = request.device.address.is_everyone();
    for (auto known = entries_.lower_bound({request.bus, request.device});
         known != entries_.end() && known->second.branch == &branch; ++known) {
        if (is_for(request, known->first.second.address))
            known->second.state.note_request(request, time);
        if (!is_broadcast)
            break;
    }
    for (auto* listener : listeners_)
        listener->on_request(request, time);
}

inline Pack::Update Pack::update_of(const Entry& entry, std::size_t slot, bool has_new_keys, Time time) {
    const auto& stored = entry.state.slots()[slot];
    return {stored.record, entry.state, *entry.branch->family,   entry.index, slot,
            has_new_keys,  time,        entry.notes[slot].number};
}

[[gnu::noinline]] void Pack::learn_layout(Entry& entry, std::size_t slot, const Record& record) {
    entry.sweeps.learn_layout(slot, record);
    entry.taps.learn_layout(slot, record);
    if (slot == entry.notes.size())
        entry.notes.push_back({.number = slot_count_++});
    auto& notes = entry.notes[slot];
    notes.generation = generation_;
    const bool is_presence = record.fields().size() == 1 && record.fields().front().key == Key{keys::present};
    notes.presence = is_presence ? std::optional{record.fields().front().count} : std::nullopt;
    notes.has_identity = !is_presence && DeviceList::tells_identity(record);
}

void Pack::update(const Record& record) {
    auto& entry = entry_of(record);
    const auto time = time_of(record, *entry.branch);
    for (auto* listener : listeners_)
        listener->before_update(record, entry.index, time);
    const auto [slot, is_reshaped] = entry.state.update(record, time);
    const bool has_new_keys = is_reshaped || entry.notes[slot].generation != generation_;
    if (has_new_keys)
        learn_layout(entry, slot, record);
    auto& notes = entry.notes[slot];
    const bool has_come_or_gone =
        notes.presence &&
        std::exchange(*notes.presence, record.fields().front().count) != record.fields().front().count;
    if (has_new_keys || notes.has_identity || has_come_or_gone ||
        entry.device_list_changes != device_list_.changes()) {
        device_list_.take(record);
        entry.device_list_changes = device_list_.changes();
    }
    if (entry.branch->scale_finder && record.flaw == nullptr)
        entry.branch->scale_finder->take(record);
    const auto update = update_of(entry, slot, has_new_keys, time);
    for (auto* listener : listeners_)
        listener->on_update(update);
    if (entry.sweeps.has_cells(slot))
        entry.sweeps.take(slot, record, time, [&](auto cells) { emit_sweep(entry, record, cells); });
    if (entry.taps.has_taps(slot) && entry.taps.take(slot, record, time)) {
        for (auto* listener : listeners_)
            listener->on_taps(update, entry.taps);
    }
}

void Pack::emit_sweep(const Entry& entry, const Record& record, std::span<const CellSample> cells) const {
    for (auto* listener : listeners_)
        listener->on_sweep(
            {record, entry.state, *entry.branch->family, entry.index, cells, entry.sweeps.slot_of_cell()});
}

void Pack::finish() {
    for (auto& known : entries_) {
        auto& entry = known.second;
        entry.sweeps.finish([&](auto cells) { emit_sweep(entry, entry.state.slots().front().record, cells); });
        if (!entry.taps.finish())
            continue;
        for (auto* listener : listeners_)
            listener->on_taps(update_of(entry, 0, false, entry.state.heard().last()), entry.taps);
    }
}

void Pack::note_doubt(const Doubt& doubt) {
    // Twins whose frames cannot be told apart give no records, but they must still be listed.
    if (doubt.kind == Doubt::Kind::twins)
        device_list_.note_twins({doubt.bus, doubt.device});
    for (auto* listener : listeners_)
        listener->on_doubt(doubt);
}

Pack::Branch& Pack::branch_of(const Record& record) {
    const std::pair key{record.bus, record.device.family};
    if (const auto known = branches_.find(key); known != branches_.end())
        return known->second;
    const auto& family = families_.named(record.device.family);
    return branches_.emplace(key, Branch{&family, finds_scales_ ? family.scale_finder() : nullptr})
        .first->second;
}

inline Pack::Entry& Pack::entry_of(const Record& record) {
    const auto& [family, address] = record.device;
    const auto hash = reinterpret_cast<std::uintptr_t>(record.bus.data()) * 31 +
                      reinterpret_cast<std::uintptr_t>(family.data()) + address.first * 61U + address.second;
    auto*& recent = recent_entries_[hash % recent_entries_.size()];
    if (recent != nullptr && recent->place.second.address == address &&
        recent->place.second.family.data() == family.data() && recent->place.first.data() == record.bus.data())
        return *recent;
    recent = &find_or_add_entry(record);
    return *recent;
}

[[gnu::noinline]] Pack::Entry& Pack::find_or_add_entry(const Record& record) {
    const Place place{record.bus, record.device};
    auto known = entries_.find(place);
    if (known == entries_.end()) {
        if (entries_.size() == most_devices)
            fail_as_too_many_devices();
        auto& branch = branch_of(record);
        const auto& traits = branch.family->traits();
        known = entries_
                    .emplace(place, Entry{place, &branch, entries_.size(), DeviceState{traits, has_times()},
                                          SweepGatherer{traits}, TapAligner{traits.taps}})
                    .first;
        set_required_around(known->second);
    }
    return known->second;
}

/// A BMS reports a few modules in each round, so the period of each depends on how many there are.
void Pack::set_required_around(const Entry& newcomer) {
    const auto& family = *newcomer.branch->family;
    const auto address = newcomer.place.second.address;
    std::vector<Entry*> relatives;
    for (auto& [place, entry] : entries_) {
        if (&entry == &newcomer ||
            (family.traits().nested && entry.branch == newcomer.branch &&
             place.second.address.first == address.first && place.second.address.parts == address.parts))
            relatives.push_back(&entry);
    }
    for (auto* entry : relatives)
        entry->state.set_required(family.required_messages(entry->place.second.address, relatives.size()),
                                  stated_periods(entry->place.second));
}

void Pack::state_periods(const Device& device, StatedPeriods periods) {
    stated_periods_[device] = std::move(periods);
    for (const auto& [place, entry] : entries_) {
        if (place.second == device)
            set_required_around(entry);
    }
}

const StatedPeriods& Pack::stated_periods(const Device& device) const {
    static const StatedPeriods none;
    const auto found = stated_periods_.find(device);
    return found == stated_periods_.end() ? none : found->second;
}

Time Pack::time_of(const Record& record, Branch& branch) {
    if (record.time != no_time)
        return record.steady;
    return has_times() ? decoder_.clock().now() : branch.records_clock += time_a_record;
}

Time Pack::now(const Place& place) const {
    if (has_times())
        return std::min(std::max(decoder_.clock().now(), idle_until_), stopped_at_);
    const auto branch = branches_.find({place.first, place.second.family});
    return branch == branches_.end() ? no_time : branch->second.records_clock;
}

void Pack::forget_periods() {
    for (auto& [place, entry] : entries_)
        entry.state.forget_periods(now(place));
}

const DeviceState* Pack::state_of(const Place& place) const {
    const auto found = entries_.find(place);
    return found == entries_.end() ? nullptr : &found->second.state;
}

const SweepGatherer* Pack::sweeps_of(const Place& place) const {
    const auto found = entries_.find(place);
    return found == entries_.end() ? nullptr : &found->second.sweeps;
}

std::optional<std::size_t> Pack::index_of(const Place& place) const {
    const auto found = entries_.find(place);
    return found == entries_.end() ? std::nullopt : std::optional{found->second.index};
}

const ScaleFinder* Pack::scale_finder_of(const Place& place) const {
    const auto branch = branches_.find({place.first, place.second.family});
    return branch == branches_.end() ? nullptr : branch->second.scale_finder.get();
}

Record Pack::reading_of(const DeviceInfo& device) const {
    const auto place = place_of(device);
    const auto* state = state_of(place);
    if (state != nullptr && device.state == DeviceInfo::State::ok) {
        return merged_reading(*state, entries_.at(place).taps, now(place),
                              [&, finder = scale_finder_of(place)](std::int64_t counts) {
                                  return finder == nullptr ? std::nullopt
                                                           : finder->volts(device.address(), counts);
                              });
    }
    auto record = to_record(device, messages::reading);
    record.time = state != nullptr ? state->last_heard() : no_time;
    return record;
}

Record to_record(const DeviceInfo& device, std::string_view message) {
    Record record{device.device, message};
    record.bus = device.bus;
    record.add_text(Key{keys::state}, to_string(device.state));
    for (const auto& [key, value] : {std::pair{keys::serial, &device.serial},
                                     {keys::firmware, &device.firmware},
                                     {keys::label, &device.label}}) {
        if (!value->empty())
            record.add_text(Key{key}, *value);
    }
    return record;
}

bool matches(const Selector& selector, const DeviceInfo& device) {
    return selector.covers(device.device) &&
           (selector.serial.empty() || equal_ignoring_case(selector.serial, device.serial) ||
            equal_ignoring_case(selector.serial, device.label));
}

std::vector<DeviceInfo> select(std::vector<DeviceInfo> devices, std::span<const Selector> selectors) {
    std::erase_if(devices, [selectors](const DeviceInfo& device) {
        return !selectors.empty() && std::ranges::none_of(selectors, [&](const Selector& selector) {
            return matches(selector, device);
        });
    });
    return devices;
}

} // namespace canvolt
