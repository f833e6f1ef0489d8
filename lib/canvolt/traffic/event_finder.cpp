#include "canvolt/traffic/event_finder.hpp"

#include "canvolt/can/error_frame.hpp"
#include "canvolt/record/keys.hpp"

#include <utility>

namespace canvolt {
namespace {

/// Past this many kinds of command or bus error all are forgotten, which at worst prints one again.
constexpr std::size_t most_series = 4096;
/// More than a round of polling sends before the decoder has given out its first frame.
constexpr std::size_t most_own_frames = 4096;

std::optional<std::size_t> field_index(const Record& record, std::string_view key) {
    const auto* field = record.find(key);
    if (field == nullptr || field->key.is_declared())
        return std::nullopt;
    return static_cast<std::size_t>(field - record.fields().data());
}

bool has_same_values(const Record& first, const Record& second) {
    return std::ranges::equal(first.fields(), second.fields(), [&](const Field& left, const Field& right) {
        return left.count == right.count && left.kind == right.kind &&
               first.text_of(left) == second.text_of(right);
    });
}

} // namespace

EventFinder::EventFinder(Pack& pack, std::span<const Selector> chosen, EventQueue& queue)
    : pack_{pack}, chosen_{chosen}, queue_{queue} {
    pack_.add_listener(*this);
}

EventFinder::~EventFinder() {
    pack_.remove_listener(*this);
}

EventFinder::Moment EventFinder::moment_of(const Record& record) const {
    return record.time == no_time ? moment_of(no_time) : Moment{record.time, record.steady};
}

EventFinder::Moment EventFinder::moment_of(Time logged) const {
    const auto& clock = pack_.decoder().clock();
    if (logged == no_time)
        return {no_time, pack_.has_times() ? clock.now() : Time{1ms * frames_}};
    // The decoder has not seen this frame yet, and the logger's clock may have stepped just here.
    const auto steady = clock.without_steps(logged);
    const bool has_stepped = pack_.has_times() && (steady < clock.now() - 1s || steady > clock.now() + 1h);
    return {logged, has_stepped ? clock.now() : steady};
}

bool EventFinder::is_chosen(const Place& place) const {
    return chosen_.empty() ||
           std::ranges::count(select(pack_.device_list().devices(), chosen_), place, place_of) > 0;
}

/// A command to a group or to all devices concerns each device in it.
bool EventFinder::concerns_chosen(const Record& request) const {
    const auto reaches = [&request](const Device& device) {
        return device.family == request.device.family && request.device.address.covers(device.address);
    };
    const auto by_address = [&](const Selector& selector) {
        return selector.serial.empty() &&
               (selector.covers(request.device) || reaches({selector.family->name(), selector.address}));
    };
    return chosen_.empty() || std::ranges::any_of(chosen_, by_address) ||
           std::ranges::any_of(select(pack_.device_list().devices(), chosen_), reaches, &DeviceInfo::device);
}

Record EventFinder::event(const Place& place, std::string_view name, Moment moment) {
    Record record{place.second, "event"};
    record.bus = place.first;
    record.time = moment.time;
    record.steady = moment.steady;
    record.add_text("event", name);
    return record;
}

void EventFinder::add_repeatable(EventQueue::Series& series, const Record& record) {
    if (!queue_.repeat(series, record.time, record.steady))
        queue_.restart(series, record);
}

void EventFinder::note_error_or_loss(const Frame& frame) {
    // A log's reader reports an overrun just before it hands over the error frame that says so. That is one
    // loss.
    const bool is_loss = frame.type == FrameType::error && reports_overrun(frame);
    if (is_loss)
        pending_loss_.clear();
    add_pending_loss();
    ++frames_;
    last_time_ = frame.time;
    if (frame.type != FrameType::error)
        return;
    auto record = event({frame.bus, {}}, is_loss ? "loss" : "bus_error", moment_of(frame.time));
    record.add_names("errors");
    for_each_error_name(frame, [&record](std::string_view name) { record.add_item(name); });
    if (bus_events_.size() >= most_series)
        bus_events_.clear();
    add_repeatable(bus_events_[{frame.bus, record["errors"]}], record);
}

void EventFinder::note_own_frame(const Frame& frame) {
    if (own_frames_.size() == most_own_frames)
        own_frames_.pop_front();
    own_frames_.emplace_back(frame.time, frame.id);
}

void EventFinder::note_loss(std::string_view reason) {
    add_pending_loss();
    pending_loss_ = reason;
}

void EventFinder::add_pending_loss() {
    if (pending_loss_.empty())
        return;
    auto record = event({}, "loss", moment_of(last_time_));
    add_repeatable(bus_events_[{}], record.add_text("reason", std::exchange(pending_loss_, {})));
}

void EventFinder::learn_layout(Watched& device, const Pack::Update& update) {
    const auto& record = update.record;
    device.place = {record.bus, record.device};
    device.slots.resize(update.state.slots().size());
    auto& slot = device.slots[update.slot];
    slot.alarms_field = field_index(record, keys::alarms);
    slot.present_field = field_index(record, keys::present);
    slot.live_count_field = field_index(record, keys::live_count);
    slot.is_bootloader = record.message.starts_with(messages::bootloader_prefix);
    slot.states.clear();
    for (const auto& check : update.family.traits().self_checks) {
        const auto field = field_index(record, check.key);
        if (field && (check.kind == SelfCheck::Kind::is_true || check.kind == SelfCheck::Kind::is_false))
            slot.states.push_back({*field, check.kind == SelfCheck::Kind::is_true,
                                   check.alarm_name.empty() ? check.check : check.alarm_name});
    }
}

bool EventFinder::update_alarms(Slot& slot, const Record& record) {
    bool has_changed = false;
    for (auto& state : slot.states) {
        const bool is_on = (record.fields()[state.field].count != 0) != state.healthy_value;
        has_changed |= std::exchange(state.is_on, is_on) != is_on;
    }
    if (slot.alarms_field) {
        const auto& field = record.fields()[*slot.alarms_field];
        if (field.is_list() && record.text_of(field) != slot.alarms) {
            slot.alarms = record.text_of(field);
            has_changed = true;
        }
    }
    return has_changed;
}

void EventFinder::on_update(const Pack::Update& update) {
    const auto& record = update.record;
    while (update.device >= devices_.size())
        devices_.push_back(std::make_unique<Watched>());
    auto& device = *devices_[update.device];
    if (update.has_new_keys)
        learn_layout(device, update);
    auto& slot = device.slots[update.slot];
    // A BMS also reports the slots that have never held a module.
    if (slot.present_field && record.fields()[*slot.present_field].count == 0 &&
        device.last_heard.steady == no_time)
        return;

    const auto moment = moment_of(record);
    // Nearly always the device has been heard just before, and there is nothing to report.
    const bool is_as_expected = device.last_heard.steady != no_time && !device.is_silent &&
                                moment.steady >= device.last_heard.steady &&
                                moment.steady - device.last_heard.steady <= device.least_timeout;
    if (is_as_expected)
        device.last_heard = moment;
    else
        note_presence(device, moment);
    if (std::exchange(device.is_in_bootloader, slot.is_bootloader) != slot.is_bootloader)
        note_restart(device.place,
                     slot.is_bootloader ? "it is in its bootloader" : "it has left its bootloader", moment);
    if (slot.live_count_field && record.fields()[*slot.live_count_field].has_number())
        follow_live_count(device, slot, record.fields()[*slot.live_count_field].count, moment);
    slot.heard = update.time;
    slot.fresh_until = update.fresh_until();
    if (slot.fresh_until != never)
        device.least_timeout = std::min(device.least_timeout, slot.fresh_until - update.time);
    const bool has_alarms = slot.alarms_field || !slot.states.empty();
    if ((has_alarms && update_alarms(slot, record)) || update.has_new_keys)
        compare_alarms(device, moment);
}

const EventFinder::Watched* EventFinder::parent_of(const Watched& module) const {
    const auto& [bus, device] = module.place;
    if (device.address.parts < 2 || !pack_.families().named(device.family).traits().nested)
        return nullptr;
    const auto index = pack_.index_of({bus, {device.family, Address{device.address.first}}});
    return index && *index < devices_.size() && devices_[*index]->last_heard.steady != no_time
               ? devices_[*index].get()
               : nullptr;
}

void EventFinder::note_presence(Watched& device, Moment moment) {
    if (device.last_heard.steady == no_time)
        queue_.add(event(device.place, "appeared", moment));
    else if (moment.steady - device.last_heard.steady > device.least_timeout)
        look_for_silence(device, moment.steady);
    if (device.is_silent) {
        device.is_silent = false;
        device.silent_from = device.last_heard.steady;
        device.silent_until = moment.steady;
        queue_.end(device.silences, event(device.place, "back", moment));
    }
    if (moment.steady >= device.last_heard.steady)
        device.last_heard = moment;
}

void EventFinder::look_for_silence(Time now) {
    add_pending_loss();
    for (const auto& device : devices_)
        look_for_silence(*device, now);
}

/// A device is silent when nothing at all has come from it for the shortest timeout of its current messages.
void EventFinder::look_for_silence(Watched& device, Time now) {
    const auto last = device.last_heard.steady;
    if (device.is_silent || device.last_heard.time == no_time)
        return;
    auto timeout = Duration::max();
    for (const auto& slot : device.slots) {
        if (slot.fresh_until != never && slot.fresh_until >= last)
            timeout = std::min(timeout, slot.fresh_until - slot.heard);
    }
    auto gap = now - last;
    // Modules are heard through their BMS. When it drops out, that is one event and not one for each module.
    if (const auto* parent = gap > timeout ? parent_of(device) : nullptr;
        parent != nullptr && is_chosen(parent->place)) {
        const auto overlap = [&](Time from, Time until) {
            return std::max(std::min(until, now) - std::max(from, last), 0us);
        };
        gap -= overlap(parent->last_heard.steady, now);
        if (parent->silent_from != no_time)
            gap -= overlap(parent->silent_from, parent->silent_until);
    }
    if (gap <= timeout)
        return;
    device.is_silent = true;
    queue_.start(device.silences, event(device.place, "silent", device.last_heard));
}

/// An alarm is on while any of the device's messages has it.
void EventFinder::compare_alarms(Watched& device, Moment moment) {
    std::vector<std::string_view> active;
    for (const auto& slot : device.slots) {
        if (!slot.alarms.empty())
            std::ranges::copy(split(slot.alarms, ','), std::back_inserter(active));
        for (const auto& state : slot.states) {
            if (state.is_on)
                active.push_back(state.name);
        }
    }
    for (const auto name : active) {
        if (!device.alarms.contains(name))
            device.alarms.emplace(name, Alarm{});
    }
    for (auto& [name, alarm] : device.alarms) {
        const bool is_on = std::ranges::count(active, name) > 0;
        if (std::exchange(alarm.is_on, is_on) == is_on)
            continue;
        auto record = event(device.place, is_on ? "alarm_on" : "alarm_off", moment);
        record.add_text("alarm", name);
        if (is_on)
            queue_.start(alarm.episode, record);
        else
            queue_.end(alarm.episode, record);
    }
}

std::vector<std::string> EventFinder::alarms_on() const {
    std::vector<std::string> names;
    for (const auto& device : devices_) {
        for (const auto& [name, alarm] : device->alarms) {
            if (alarm.is_on && is_chosen(device->place))
                names.push_back(text("{} {}", to_string(device->place.second), name));
        }
    }
    return names;
}

void EventFinder::note_restart(const Place& place, std::string_view reason, Moment moment) {
    queue_.add(event(place, "restart", moment).add_text("reason", reason));
}

/// A restart shows as a live count that is back at its beginning. Lost frames make the count leap too, but then
/// by as many steps as fit into the gap.
void EventFinder::follow_live_count(Watched& device, Slot& slot, std::int64_t count, Moment moment) {
    constexpr std::int64_t counts = 256;
    constexpr std::int64_t highest_first_count = 2;
    const auto before = std::exchange(slot.live_count, count);
    if (!before)
        return;
    const auto steps = (count - *before + counts) % counts;
    const auto gap = moment.time == no_time ? 0us : moment.steady - slot.heard;
    if (steps == 1)
        slot.count_period = gap;
    if (steps <= 1 || count > highest_first_count)
        return;
    if (slot.count_period > 0s) {
        const auto expected = gap / slot.count_period;
        const auto error = ((steps - expected) % counts + counts) % counts;
        if (std::min(error, counts - error) <= 2 + expected / 10)
            return;
    } else if (steps < counts / 2) {
        return;
    }
    auto record = event(device.place, "restart", moment);
    add_repeatable(device.restarts,
                   record.add_text("reason", text("its live count went from {} to {}", *before, count)));
}

void EventFinder::on_acknowledgement(const Record& record) {
    if (record.message == messages::restart)
        note_restart({record.bus, record.device}, "it acknowledged the command", moment_of(record));
}

void EventFinder::on_request(const Record& request, Time /*time*/) {
    if (!request.is_command ||
        std::ranges::count(own_frames_, std::pair{request.time, request.id.value_or(CanId{})}) > 0)
        return;
    if (commands_.size() >= most_series)
        commands_.clear();
    const auto [entry, is_new] = commands_.try_emplace({request.bus, request.device, request.message});
    auto& command = entry->second;
    const auto moment = moment_of(request);
    // A host keeps a BMS or a charger going by repeating one command many times a second.
    const bool is_same = !is_new && has_same_values(command.last, request);
    if (is_same && queue_.repeat(command.series, moment.time, moment.steady))
        return;
    if (!concerns_chosen(request))
        return;

    auto record = event({request.bus, request.device}, "command", moment);
    record.add_text("command", request.message);
    for (const auto& field : request.fields())
        record.add_copy(request, field);
    command.last = request;
    const bool is_quick = command.changed != no_time && moment.steady - command.changed < 1s;
    command.quick_changes = is_quick ? command.quick_changes + 1 : 0;
    command.changed = moment.steady;
    // A ramp of setpoints, or the thousands of words of a firmware, is one event with the latest values.
    if (command.quick_changes >= EventQueue::fewest_flaps &&
        queue_.repeat(command.series, moment.time, moment.steady))
        EventQueue::replace(command.series, record.add_boolean("varied", true));
    else
        queue_.restart(command.series, record);
}

} // namespace canvolt
