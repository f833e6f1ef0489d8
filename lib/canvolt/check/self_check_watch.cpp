#include "canvolt/check/self_check_watch.hpp"

#include "canvolt/support/text.hpp"

#include <utility>

namespace canvolt {
namespace {

/// One repeat can be the same frame twice.
constexpr int frozen_repeats = 2;
/// A module that restarts may count through values that it has just had, but only once.
constexpr int frozen_returns = 8;
/// Neither a load nor a logger's delays keep time with a device's frames for this long.
constexpr int turns_of_twins = 8;

} // namespace

int SelfCheckWatch::Zigzag::note(Time now, std::int64_t before, std::int64_t value) {
    const auto new_gap = time == no_time ? Duration{} : now - time;
    const auto new_step = value - before;
    // Well above a converter's noise.
    const bool leaps = std::abs(new_step) >= std::max<std::int64_t>(value / 100, 10);
    const bool is_uneven = 4 * std::max(gap, new_gap) > 5 * std::min(gap, new_gap);
    turns = leaps && is_uneven && (new_step < 0) != (step < 0) ? std::min(turns + 1, turns_of_twins + 1) : 0;
    time = now;
    gap = new_gap;
    step = new_step;
    return turns;
}

int SelfCheckWatch::RecentCounts::note(std::int64_t value) {
    returns = std::ranges::count(values, value) > 0 ? std::min(returns + 1, frozen_returns + 1) : 0;
    std::shift_left(values.begin(), values.end(), 1);
    values.back() = value;
    return returns;
}

void SelfCheckWatch::on_update(const Pack::Update& update) {
    auto& watched = grown_to(grown_to(devices_, update.device).watched, update.slot);
    const auto fields = update.record.fields();
    if (update.has_new_keys) {
        watched.clear();
        for (std::size_t index = 0; index < fields.size() && !fields[index].key.is_declared(); ++index) {
            const auto& checks = update.family.traits().self_checks;
            const auto* check = std::ranges::find(checks, fields[index].key.view(), &SelfCheck::key);
            if (check != checks.end() || fields[index].key == "alarms")
                watched.push_back({index, check != checks.end() ? check : nullptr});
        }
    }
    for (auto& one : watched) {
        const auto& field = fields[one.field];
        if (one.check != nullptr) {
            if (field.kind != Field::Kind::null)
                apply(update, one, field);
        } else if (const auto names = update.record.text_of(field);
                   !names.empty() && names != one.known_alarms) {
            one.known_alarms = names;
            for (const auto name : split(names, ','))
                note_alarm(update.record, name, text("{} was active", name));
        }
    }
}

void SelfCheckWatch::note_alarm(const Record& record, std::string_view name, std::string reason) {
    if (std::ranges::count(criteria_.ignored_alarms, name) > 0)
        return;
    if (auto* finding = findings_.add(place_of(record), name, "alarm", std::move(reason), record.time))
        finding->details.add_text("key", "alarms").add_text("value", name);
}

void SelfCheckWatch::apply(const Pack::Update& update, Watched& watched, const Field& field) {
    const auto& check = *watched.check;
    const auto& record = update.record;
    if (check.kind == SelfCheck::Kind::is_one_series) {
        if (record.time != no_time && watched.zigzag.note(update.time, std::exchange(watched.last, field.count),
                                                          field.count) == turns_of_twins)
            findings_.add(place_of(record), check.check, check.check, std::string{check.words}, record.time);
        return;
    }
    const auto before = std::exchange(watched.last, field.count);
    watched.repeats = before == field.count ? std::min(watched.repeats + 1, frozen_repeats + 1) : 0;
    if (check.kind == SelfCheck::Kind::moves) {
        const bool is_frozen =
            watched.recent.note(field.count) == frozen_returns || watched.repeats == frozen_repeats;
        if (auto* finding = is_frozen ? findings_.add(place_of(record), check.check, check.check,
                                                      std::string{check.words}, record.time)
                                      : nullptr)
            finding->details.add_text("key", check.key).add_integer("value", field.count);
    } else if (check.kind == SelfCheck::Kind::gets_no_new_code) {
        if (before != Watched::no_value && field.count != before && field.count != 0)
            note_alarm(record, check.alarm_name,
                       text("{}: its {} went from {} to {}", check.words, check.key, before, field.count));
    } else if (check.kind == SelfCheck::Kind::counts_parts) {
        const StatedCount stated{&check, field.count, record.time};
        auto& parts = devices_[update.device].parts;
        parts = parts.value_or(std::array{stated, stated});
        *parts = {field.count < parts->front().count ? stated : parts->front(),
                  field.count > parts->back().count ? stated : parts->back()};
    } else if (watched.repeats == 0 && (field.count != 0) != (check.kind == SelfCheck::Kind::is_true)) {
        if (check.alarm_name.empty())
            findings_.add(place_of(record), check.check, check.check, std::string{check.words}, record.time);
        else
            note_alarm(record, check.alarm_name, std::string{check.words});
    }
}

void SelfCheckWatch::judge(const Place& place, std::span<const DeviceInfo> everyone,
                           const TimeoutMonitor& timeouts) {
    const auto index = pack_.index_of(place);
    if (!index || !grown_to(devices_, *index).parts)
        return;
    const auto heard = std::ranges::count_if(everyone, [&](const DeviceInfo& other) {
        return other.state != DeviceInfo::State::lost && place_of(other) != place &&
               whole_of(place_of(other)) == place;
    });
    const auto& [lowest, highest] = *devices_[*index].parts;
    // Any message of a part shows that it is there, so its fastest one decides how long that takes.
    const auto needs =
        pack_.families()
            .named(place.second.family)
            .required_messages({place.second.address.first, 1}, static_cast<std::size_t>(highest.count));
    const bool lacks_some =
        highest.count > heard && !needs.empty() &&
        timeouts.had_time_for(place, std::ranges::min(needs, {}, &RequiredMessage::period).period);
    if (!lacks_some && lowest.count >= heard)
        return;
    const auto& [check, count, time] = lacks_some ? highest : lowest;
    if (auto* finding =
            findings_.add(place, check->check, check->check,
                          text("it states {} {}, and {} were heard", count, check->words, heard), time))
        finding->details.add_text("key", check->key).add_integer("value", heard).add_integer("limit", count);
}

} // namespace canvolt
