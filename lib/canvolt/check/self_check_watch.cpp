#include "canvolt/check/self_check_watch.hpp"

#include "canvolt/support/text.hpp"

#include <utility>

namespace canvolt {
namespace {

/// CAN repeats a frame at once, and a USB adapter stamps the two less than this far apart.
constexpr Duration longest_repeat_delay = 5ms;

} // namespace

/// A check keeps what it has seen, since a slot's keys also change when a value is suspect for one frame.
void SelfCheckWatch::find_fields(const Pack::Update& update, std::vector<CheckedField>& checked) {
    const auto fields = update.record.fields();
    for (const auto& check : update.family.traits().self_checks) {
        const auto field = std::ranges::find(fields, Key{check.key}, &Field::key);
        auto known = std::ranges::find(checked, &check, &CheckedField::check);
        if (known == checked.end() && field != fields.end())
            known = checked.insert(known, {&check});
        if (known != checked.end())
            known->field = field == fields.end()
                               ? std::nullopt
                               : std::optional{static_cast<std::size_t>(field - fields.begin())};
    }
}

void SelfCheckWatch::take(const Pack::Update& update) {
    auto& device = grown_to(devices_, update.device);
    // A record with a suspect value always counts as having new keys.
    if (update.has_new_keys) {
        find_fields(update, grown_to(device.fields, update.slot));
        slots_.choose(update, !device.fields[update.slot].empty());
    }
    if (const auto& record = update.record; record.flaw != nullptr && update.family.traits().declared)
        findings_.add(place_of(record), text("unreadable {}", record.message), "unreadable",
                      text("its {} message is unreadable: {}", record.message, record.flaw), record.time);
    else if (record.flaw != nullptr)
        report_suspects(record);
    for (auto& checked : device.fields[update.slot]) {
        if (checked.field && update.record.fields()[*checked.field].kind != Field::Kind::null)
            apply(update, checked, update.record.fields()[*checked.field]);
    }
}

void SelfCheckWatch::report_suspects(const Record& record) {
    for (const auto& field : record.fields()) {
        if (!field.key.is_suspect())
            continue;
        const auto key = field.key.view().substr(field.key.view().find('_') + 1);
        if (const auto kind = text("suspect {}", key); !findings_.has(place_of(record), kind))
            findings_
                .add(place_of(record), kind, "unreadable",
                     text("{} was {} in its {} message, which cannot be true: {}", key, record.value_of(field),
                          record.message, record.flaw),
                     record.time)
                ->details.add_text("key", key)
                .add_copy("value", record, field);
    }
}

void SelfCheckWatch::watch_live_count(const Pack::Update& update, CheckedField& checked, const Field& field) {
    const auto& record = update.record;
    const auto reading = record.fields().front().count;
    const auto before = std::exchange(checked.last_time, update.time);
    const bool is_prompt =
        record.time == no_time || (before != no_time && update.time - before <= longest_repeat_delay);
    const auto verdict = checked.live_count.note(
        field.count, std::exchange(checked.last_reading, reading) == reading && is_prompt);
    if (verdict == LiveCountWatch::Verdict::fine)
        return;
    const bool is_frozen = verdict == LiveCountWatch::Verdict::frozen;
    const auto check = is_frozen ? checked.check->check : "two_senders";
    if (auto* finding = findings_.add(
            place_of(record), check, check,
            std::string{
                is_frozen
                    ? checked.check->words
                    : "its live count jumps between several sequences, so several devices share this address"},
            record.time))
        finding->details.add_text("key", checked.check->key).add_integer("value", field.count);
}

void SelfCheckWatch::watch_series(const Pack::Update& update, CheckedField& checked, const Field& field) {
    const auto& record = update.record;
    if (checked.full_scale == 0) {
        const auto rated =
            field.key.unit() == "V"
                ? update.family.rated_voltage(pack_.reading_of({.device = record.device, .bus = record.bus}))
                : std::nullopt;
        checked.full_scale = rated.value_or(checked.check->full_scale) / Decimal{1, field.decimals}.value();
    }
    if (record.time == no_time || !checked.series.note(update.time, field.count, checked.full_scale))
        return;
    const auto& check = *checked.check;
    if (auto* finding =
            findings_.add(place_of(record), check.check, check.check, std::string{check.words}, record.time))
        finding->details.add_text("key", check.key);
}

void SelfCheckWatch::apply(const Pack::Update& update, CheckedField& checked, const Field& field) {
    using enum SelfCheck::Kind;
    const auto& check = *checked.check;
    const auto& record = update.record;
    const auto before = std::exchange(checked.last, field.count);
    switch (check.kind) {
    case is_one_series:
        return watch_series(update, checked, field);
    case moves:
        return watch_live_count(update, checked, field);
    case gets_no_new_code:
        if (before && field.count != *before && field.count != 0)
            alarms_.raise(update, check.alarm_name,
                          text("{}: its {} went from {} to {}", check.words, check.key, *before, field.count));
        return;
    case counts_parts: {
        const StatedCount stated{&check, field.count, record.time};
        auto& modules = devices_[update.device].modules;
        const auto [lowest, highest] = modules.value_or(std::array{stated, stated});
        modules = {field.count < lowest.count ? stated : lowest,
                   field.count > highest.count ? stated : highest};
        return;
    }
    case is_true:
    case is_false:
        if (before == field.count || (field.count != 0) == (check.kind == is_true))
            return;
        if (check.alarm_name.empty())
            findings_.add(place_of(record), check.check, check.check, std::string{check.words}, record.time);
        else
            alarms_.raise(update, check.alarm_name, std::string{check.words});
    }
}

void SelfCheckWatch::judge(const Place& place, std::span<const DeviceInfo> everyone,
                           const TimeoutMonitor& timeouts) {
    const auto index = pack_.index_of(place);
    if (!index || !grown_to(devices_, *index).modules)
        return;
    const auto heard = std::ranges::count_if(everyone, [&](const DeviceInfo& other) {
        return other.state != DeviceInfo::State::lost && place_of(other) != place &&
               parent_of(place_of(other)) == place;
    });
    const auto& [lowest, highest] = *devices_[*index].modules;
    // Any message of a module shows that it is there, so its fastest one decides how long that takes.
    const auto required =
        pack_.families()
            .named(place.second.family)
            .required_messages({place.second.address.first, 1}, static_cast<std::size_t>(highest.count));
    const bool lacks_some =
        highest.count > heard && !required.empty() &&
        timeouts.had_time_for(place, std::ranges::min(required, {}, &RequiredMessage::period).period);
    if (!lacks_some && lowest.count >= heard)
        return;
    const auto& [check, count, time] = lacks_some ? highest : lowest;
    if (auto* finding =
            findings_.add(place, check->check, check->check,
                          text("it states {} {}, and {} were heard", count, check->words, heard), time))
        finding->details.add_text("key", check->key).add_integer("value", heard).add_integer("limit", count);
}

} // namespace canvolt
