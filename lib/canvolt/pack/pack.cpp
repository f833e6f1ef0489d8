#include "canvolt/pack/pack.hpp"

namespace canvolt {

void Pack::take(const Record& record) {
    roster_.take(record);
    if (record.transient || record.device.family.empty())
        return;
    auto& state = states_[{record.bus, record.device}];
    if (states_.size() > most_devices)
        fail_as_too_many_devices();
    if (listener_.before)
        listener_.before(record, state);
    state.update(record);
    if (listener_.after)
        listener_.after(record, state);
    for (auto* sink : sinks_)
        sink->take(record);
}

const DeviceState* Pack::state_of(const Place& place) const {
    const auto found = states_.find(place);
    return found == states_.end() ? nullptr : &found->second;
}

Record Pack::reading_of(const Found& device) const {
    const auto* state = state_of(place_of(device));
    if (state != nullptr && device.state == Found::State::ok)
        return state->merged();
    auto record = to_record(device, "reading");
    record.time = state != nullptr ? state->last_heard() : no_time;
    return record;
}

Record to_record(const Found& device, std::string_view message) {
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

bool matches(const Selector& selector, const Found& device) {
    return selector.covers(device.device) &&
           (selector.serial.empty() || equal_ignoring_case(selector.serial, device.serial) ||
            equal_ignoring_case(selector.serial, device.label));
}

std::vector<Found> select(std::vector<Found> devices, std::span<const Selector> selectors) {
    std::erase_if(devices, [selectors](const Found& device) {
        return !selectors.empty() && std::ranges::none_of(selectors, [&](const Selector& selector) {
            return matches(selector, device);
        });
    });
    return devices;
}

} // namespace canvolt
