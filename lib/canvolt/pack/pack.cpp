#include "canvolt/pack/pack.hpp"
#include "canvolt/pack/merged_reading.hpp"

namespace canvolt {
namespace {

/// Without times, a message is stale after 100 of its family's records at the least.
constexpr Duration time_a_record = Freshness::shortest_observed_allowance / 100;

} // namespace

Pack::Pack(const Families& families, HintSink hints)
    : families_{families}, device_list_{families}, decoder_{families, *this, std::move(hints)} {
    decoder_.set_doubt_sink([this](const Doubt& doubt) { note_doubt(doubt); });
}

void Pack::take(const Record& record) {
    if (record.device.family.empty())
        return;
    if (record.transient) {
        device_list_.take(record);
        if (!record.request)
            return;
        auto& branch = branch_of(record);
        if (branch.scale_finder)
            branch.scale_finder->take(record);
        const auto time = time_of(record, branch);
        for (auto* listener : listeners_)
            listener->on_request(record, time);
    } else {
        update(record);
    }
}

void Pack::update(const Record& record) {
    auto& entry = entry_of(record);
    const auto time = time_of(record, *entry.branch);
    for (auto* listener : listeners_)
        listener->before_update(record, entry.index, time);
    const auto [slot, has_new_keys] = entry.state.update(record, time);
    if (has_new_keys) {
        entry.sweeps.learn_layout(slot, record);
        entry.tells_identity.resize(entry.state.slots().size());
        entry.tells_identity[slot] = DeviceList::tells_identity(record);
    }
    if (has_new_keys || entry.tells_identity[slot] || entry.device_list_changes != device_list_.changes()) {
        device_list_.take(record);
        entry.device_list_changes = device_list_.changes();
    }
    if (entry.branch->scale_finder && record.flaw == nullptr)
        entry.branch->scale_finder->take(record);
    const Update update{record,
                        entry.state,
                        *entry.branch->family,
                        entry.index,
                        slot,
                        has_new_keys,
                        time,
                        entry.state.fresh_until(entry.state.slots()[slot])};
    for (auto* listener : listeners_)
        listener->on_update(update);
    for (auto* sink : sinks_)
        sink->take(record);
    if (entry.sweeps.has_cells(slot))
        entry.sweeps.take(slot, record, time, [&](auto cells) { emit_sweep(entry, record, cells); });
}

void Pack::emit_sweep(const Entry& entry, const Record& record, std::span<const CellSample> cells) const {
    for (auto* listener : listeners_)
        listener->on_sweep({record, entry.state, *entry.branch->family, entry.index, cells});
}

void Pack::finish() {
    for (auto& known : entries_) {
        auto& entry = known.second;
        entry.sweeps.finish([&](auto cells) { emit_sweep(entry, entry.state.slots().front().record, cells); });
    }
}

void Pack::note_doubt(const Doubt& doubt) {
    // A device all of whose frames are left out is still there.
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
    return branches_.emplace(key, Branch{&family, family.scale_finder()}).first->second;
}

Pack::Entry& Pack::entry_of(const Record& record) {
    const auto& [family, address] = record.device;
    const auto hash = reinterpret_cast<std::uintptr_t>(record.bus.data()) * 31 +
                      reinterpret_cast<std::uintptr_t>(family.data()) + address.first * 61U + address.second;
    auto*& recent = recent_entries_[hash % recent_entries_.size()];
    if (recent != nullptr && recent->place.second.address == address &&
        recent->place.second.family.data() == family.data() && recent->place.first.data() == record.bus.data())
        return *recent;
    const Place place{record.bus, record.device};
    auto known = entries_.find(place);
    if (known == entries_.end()) {
        if (entries_.size() == most_devices)
            fail_as_too_many_devices();
        auto& branch = branch_of(record);
        known =
            entries_
                .emplace(place, Entry{place, &branch, entries_.size(), SweepGatherer{branch.family->traits()}})
                .first;
        set_required_around(known->second);
    }
    recent = &known->second;
    return *recent;
}

/// How often a slot is heard can depend on how many there are.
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
        entry->state.set_required_messages(
            family.required_messages(entry->place.second.address, relatives.size()), has_times());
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

void Pack::restart_rhythms() {
    for (auto& [place, entry] : entries_) {
        for (std::size_t slot = 0; slot < entry.state.slots().size(); ++slot) {
            if (entry.state.slots()[slot].freshness.documented() == 0s)
                entry.state.restart(slot, now(place));
        }
    }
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
        return merged_reading(*state, families_.named(device.device.family).traits(), now(place),
                              [&, finder = scale_finder_of(place)](std::int64_t counts) {
                                  return finder == nullptr ? std::nullopt
                                                           : finder->volts(device.address(), counts);
                              });
    }
    auto record = to_record(device, "reading");
    record.time = state != nullptr ? state->last_heard() : no_time;
    return record;
}

Record to_record(const DeviceInfo& device, std::string_view message) {
    Record record{device.device, message};
    record.bus = device.bus;
    record.add_text("state", to_string(device.state));
    for (const auto& [key, value] :
         {std::pair{"serial", &device.serial}, {"firmware", &device.firmware}, {"label", &device.label}}) {
        if (!value->empty())
            record.add_text(key, *value);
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
