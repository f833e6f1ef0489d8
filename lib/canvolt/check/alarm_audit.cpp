#include "canvolt/check/alarm_audit.hpp"

#include "canvolt/support/text.hpp"

#include <utility>

namespace canvolt {
namespace {

/// A Brusa charger sends its summary flag ten times a second, and the errors behind it once a second.
constexpr Duration longest_wait_for_cause = 1200ms;
/// A Maxwell module sends `peak_delta` in its first message, and the voltage behind it in its third.
constexpr Duration longest_wait_for_reading = 350ms;

std::vector<std::string_view> causes_of(const Glossary& glossary, std::string_view flag) {
    std::vector<std::string_view> names;
    for (const auto* cause : glossary.causes_of(flag))
        names.push_back(cause->name);
    if (const auto* term = glossary.find_alarm(flag); term != nullptr && term->latches())
        names.push_back(term->latch_of);
    return names;
}

struct ThresholdReading {
    const Threshold* threshold = nullptr;
    std::optional<TimedValue> reading{};

    [[nodiscard]] bool is_crossed() const { return reading && threshold->is_crossed_by(reading->value); }
};

/// The threshold that the device has crossed, or else the first that the alarm has.
ThresholdReading reading_behind(const Term* term, const ValueHistory& history, const Place& place) {
    ThresholdReading best;
    for (const auto& threshold : term != nullptr ? std::span{term->thresholds} : std::span<const Threshold>{}) {
        const ThresholdReading one{&threshold,
                                   history.range_of(place, threshold.key).end(threshold.is_upper())};
        if (best.threshold == nullptr || (one.is_crossed() && !best.is_crossed()))
            best = one;
    }
    return best;
}

void add_reading(Finding& finding, const Threshold& threshold, const std::optional<TimedValue>& reading) {
    const std::string_view which = threshold.is_adjustable() ? "factory threshold" : "threshold";
    if (reading) {
        finding.reason += text("; {} was {}, and the {} is {}", threshold.key, to_string(reading->value), which,
                               to_string(threshold.bound));
        finding.details.add_text("reading_key", threshold.key).add_number("reading", reading->value);
    } else {
        finding.reason += text("; the {} is {}", which, to_string(threshold));
    }
    finding.details.add_number("limit", threshold.bound);
}

} // namespace

std::size_t AlarmAudit::note(const Pack::Update& update, std::string_view name, std::string reason) {
    auto& device = devices_[update.device];
    const auto index =
        static_cast<std::size_t>(std::ranges::find(device.alarms, name, &Alarm::name) - device.alarms.begin());
    if (index == device.alarms.size()) {
        device.place = place_of(update.record);
        device.alarms.push_back(
            {std::string{name}, std::move(reason), update.record.time, update.time, update.time});
        if (!criteria_.ignores(update.record.device, name))
            waiting_.emplace_back(update.device, index);
    }
    return index;
}

void AlarmAudit::raise(const Pack::Update& update, std::string_view name, std::string reason) {
    const auto index = note(update, name, std::move(reason));
    devices_[update.device].alarms[index].last = update.time;
}

void AlarmAudit::take(const Pack::Update& update) {
    auto& device = grown_to(devices_, update.device);
    const auto fields = update.record.fields();
    if (update.has_new_keys) {
        const auto found = std::ranges::find(fields, Key{keys::alarms}, &Field::key);
        slots_.choose(update, found != fields.end());
        grown_to(device.slots, update.slot).field =
            found == fields.end() ? std::nullopt
                                  : std::optional{static_cast<std::size_t>(found - fields.begin())};
    }
    auto& slot = device.slots[update.slot];
    if (!slot.field || fields[*slot.field].text_size == 0)
        return;
    if (const auto names = update.record.text_of(fields[*slot.field]); names != slot.names) {
        slot.names = names;
        slot.active.clear();
        for (const auto name : split(names, ','))
            slot.active.push_back(note(update, name, text("{} was active", name)));
    }
    for (const auto index : slot.active)
        device.alarms[index].last = update.time;
}

/// By a cause that has a finding of its own, or by an ignored one that was active for as long as the flag.
bool AlarmAudit::is_explained(const DeviceAlarms& device, const Alarm& alarm,
                              std::span<const std::string_view> causes) const {
    return std::ranges::any_of(device.alarms, [&](const Alarm& cause) {
        return std::ranges::count(causes, cause.name) > 0 &&
               (!criteria_.ignores(device.place.second, cause.name) ||
                (cause.first <= alarm.first + longest_wait_for_cause &&
                 cause.last >= alarm.last - longest_wait_for_cause));
    });
}

/// Whether the device has another message with alarms, which has not come since the flag was set.
bool AlarmAudit::awaits_cause(const DeviceAlarms& device, const Alarm& alarm, Time now) const {
    if (now >= alarm.first + longest_wait_for_cause)
        return false;
    const auto& state = *pack_.state_of(device.place);
    for (std::size_t index = 0; index < device.slots.size(); ++index) {
        if (device.slots[index].field && state.slots()[index].arrivals.last() < alarm.first)
            return true;
    }
    // Or such a message may not have come at all yet.
    return now < alarm.first + longest_wait_for_reading &&
           std::ranges::any_of(state.required(),
                               [](const auto& message) { return message.any_frame.last() == no_time; });
}

bool AlarmAudit::try_to_report(const DeviceAlarms& device, const Alarm& alarm, Time now) {
    const auto& glossary = glossary_of(device.place.second.family);
    const auto [threshold, reading] = reading_behind(glossary.find_alarm(alarm.name), history_, device.place);
    const bool lacks_reading = threshold != nullptr && !ThresholdReading{threshold, reading}.is_crossed();
    if ((!causes_of(glossary, alarm.name).empty() && awaits_cause(device, alarm, now)) ||
        (lacks_reading && now < alarm.first + longest_wait_for_reading))
        return false;
    if (auto* finding =
            findings_.add(device.place, "alarm " + alarm.name, "alarm", alarm.reason, alarm.logged)) {
        finding->details.add_text("key", keys::alarms).add_text("value", alarm.name);
        if (threshold != nullptr)
            add_reading(*finding, *threshold, reading);
    }
    return true;
}

void AlarmAudit::report(Time now) {
    if (now == never)
        std::ranges::move(std::exchange(excused_, {}), std::back_inserter(waiting_));
    std::erase_if(waiting_, [&](const auto& one) {
        const auto& device = devices_[one.first];
        const auto& alarm = device.alarms[one.second];
        if (!is_explained(device, alarm, causes_of(glossary_of(device.place.second.family), alarm.name)))
            return try_to_report(device, alarm, now);
        excused_.push_back(one);
        return true;
    });
}

bool AlarmAudit::has_or_ignores(const Place& place, std::string_view name) const {
    const auto index = pack_.index_of(place);
    return criteria_.ignores(place.second, name) ||
           (index && *index < devices_.size() &&
            std::ranges::count(devices_[*index].alarms, name, &Alarm::name) > 0);
}

} // namespace canvolt
