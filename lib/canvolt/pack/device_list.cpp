#include "canvolt/pack/device_list.hpp"

#include "canvolt/record/keys.hpp"

#include <utility>

namespace canvolt {
namespace {

constexpr std::size_t most_at_one_address = 256;
constexpr Key serial_key{keys::serial};
constexpr Key firmware_key{keys::firmware};
constexpr Key label_key{keys::label};
constexpr Key present_key{keys::present};

bool is_within(Time earlier, Time later, Duration span) {
    return earlier != no_time && later != no_time && later - earlier <= span;
}

} // namespace

void fail_as_too_many_devices() {
    fail(Status::io, "there are more than {} devices, which is the limit; choose some with -f or a filter",
         most_devices);
}

bool DeviceList::tells_identity(const Record& record) {
    return std::ranges::any_of(record.fields(), [](const Field& field) {
        return field.key == serial_key || field.key == firmware_key || field.key == label_key ||
               field.key == present_key;
    });
}

void DeviceList::note_twins(const Place& place) {
    if (entries_.size() < most_devices || entries_.contains(place))
        entries_[place].has_twins = true;
}

void DeviceList::take(const Record& record) {
    if (record.device.family.empty())
        return;
    auto& progress = progress_[record.device.family];
    if (record.request) {
        ++progress.questions;
        progress.last_question = record.time;
        return;
    }
    const auto [position, is_new] = entries_.try_emplace({record.bus, record.device});
    if (entries_.size() > most_devices)
        fail_as_too_many_devices();
    auto& entry = position->second;
    progress.facts += is_new ? 1 : 0;

    for (const auto& field : record.fields()) {
        if (field.key == serial_key) {
            note_serial(record, entry, progress);
        } else if ((field.key == firmware_key || field.key == label_key) && field.kind == Field::Kind::text) {
            auto& known = field.key == label_key ? entry.label : entry.firmware;
            progress.facts += known.empty() ? 1U : 0U;
            known = record.text_of(field);
            ++progress.answers;
        } else if (field.key == present_key) {
            entry.lost = field.count == 0;
        }
    }
    if (!record.transient)
        entry.in_bootloader = false;
    else if (record.message.starts_with(messages::bootloader_prefix) &&
             !std::exchange(entry.in_bootloader, true))
        ++changes_;
}

void DeviceList::note_serial(const Record& record, Entry& entry, Progress& progress) {
    const auto& traits = families_.named(record.device.family).traits();
    const auto serial = record[keys::serial];
    ++progress.answers;
    if (!traits.unique_serials && is_within(progress.last_question, record.time, 100ms) &&
        std::exchange(entry.answered_question, progress.questions) == progress.questions)
        ++entry.double_answers;

    if (std::ranges::count(entry.serials, serial) == 0 && entry.serials.size() < most_at_one_address) {
        // After a pause, a new serial is a device that has taken the other's place.
        const bool has_replaced = record.time != no_time && !is_within(entry.last_serial, record.time, 1s);
        if (has_replaced && !entry.serials.empty() && traits.unassigned != record.device.address)
            entry = {};
        entry.serials.push_back(serial);
        ++progress.facts;
        // Devices that were never given a serial all report zeros, so that serial cannot be followed.
        if (traits.unique_serials && serial.find_first_not_of('0') != std::string::npos)
            follow_move(record, serial);
    }
    entry.last_serial = record.time;
}

void DeviceList::follow_move(const Record& record, const std::string& serial) {
    for (auto other = entries_.begin(); other != entries_.end();) {
        const auto& [bus, device] = other->first;
        const bool is_elsewhere =
            bus == record.bus && device.family == record.device.family && device != record.device;
        const bool has_left = is_elsewhere && std::erase(other->second.serials, serial) > 0;
        changes_ += has_left ? 1 : 0;
        other = has_left && other->second.serials.empty() ? entries_.erase(other) : std::next(other);
    }
}

void DeviceList::forget(std::string_view family) {
    ++changes_;
    std::erase_if(entries_, [family](const auto& entry) { return entry.first.second.family == family; });
}

void DeviceList::list(const Place& place, const Entry& entry, std::vector<DeviceInfo>& found) const {
    const auto& [bus, device] = place;
    const bool is_shared = entry.serials.size() > 1 || entry.double_answers >= 3 || entry.has_twins;
    const auto state = families_.named(device.family).traits().unassigned == device.address
                           ? DeviceInfo::State::unassigned
                       : is_shared           ? DeviceInfo::State::duplicate
                       : entry.in_bootloader ? DeviceInfo::State::bootloader
                       : entry.lost          ? DeviceInfo::State::lost
                                             : DeviceInfo::State::ok;
    auto serials = entry.serials;
    std::ranges::sort(serials);
    serials.resize(std::max<std::size_t>(serials.size(), 1));
    // At a shared address, the label and the firmware could be any of the devices'.
    for (const auto& serial : serials)
        found.push_back(
            {device, serial, is_shared ? "" : entry.label, is_shared ? "" : entry.firmware, state, bus});
}

std::vector<DeviceInfo> DeviceList::devices_of(std::string_view family) const {
    std::vector<DeviceInfo> found;
    for (const auto& [place, entry] : entries_) {
        if (place.second.family == family)
            list(place, entry, found);
    }
    return found;
}

std::vector<DeviceInfo> DeviceList::devices() const {
    std::vector<DeviceInfo> found;
    for (const auto& family : families_.all())
        std::ranges::move(devices_of(family->name()), std::back_inserter(found));
    std::ranges::stable_sort(found, {}, &DeviceInfo::bus);
    return found;
}

std::uint64_t DeviceList::facts(std::string_view family) const {
    const auto found = progress_.find(family);
    return found == progress_.end() ? 0 : found->second.facts;
}

std::uint64_t DeviceList::answers(std::string_view family) const {
    const auto found = progress_.find(family);
    return found == progress_.end() ? 0 : found->second.answers;
}

} // namespace canvolt
