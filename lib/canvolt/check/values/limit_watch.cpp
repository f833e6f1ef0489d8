#include "canvolt/check/values/limit_watch.hpp"

#include "canvolt/check/values/limit_scope.hpp"
#include "canvolt/support/text.hpp"

#include <utility>

namespace canvolt {
namespace {

bool any_on_string(std::span<const Limit> limits) {
    return std::ranges::any_of(limits, is_on_string, &Limit::key);
}

/// Whether a user's limit takes the place of a vendor's threshold. `--min voltage_V=100` does not lift the
/// vendor's highest voltage.
bool replaces(const Limit& limit, const Threshold& threshold) {
    const bool is_same_quantity =
        threshold.key == keys::peak_delta && equal_ignoring_case(limit.key, keys::tap_spread);
    return limit.is_maximum == threshold.is_upper() &&
           (is_same_quantity || equal_ignoring_case(limit.key, threshold.key));
}

} // namespace

LimitWatch::LimitWatch(const Pack& pack, const Criteria& criteria, const ValueHistory& history,
                       const AlarmAudit& alarms, const TimeoutMonitor& timeouts)
    : pack_{pack}, criteria_{criteria}, history_{history}, alarms_{alarms}, timeouts_{timeouts},
      has_string_limit_{any_on_string(criteria.limits) ||
                        std::ranges::any_of(criteria.per_device, any_on_string, &DeviceCriteria::limits)} {}

void LimitWatch::note_string_member(const Record& record) {
    const auto volts = record.number(keys::voltage);
    if (!volts)
        return;
    auto& string = strings_[parent_of(place_of(record))];
    if (string.in_round.contains(record.device.address))
        close_round(string);
    string.in_round.insert(record.device.address);
    string.volts[record.device.address] = *volts;
    string.time = record.time;
}

void LimitWatch::close_round(String& string) {
    Decimal sum;
    for (const auto& [address, volts] : string.volts)
        sum = {sum.count + volts.count, volts.decimals};
    // The sums from before a further module was heard were not of the whole string.
    if (std::exchange(string.modules, string.volts.size()) < string.volts.size())
        string.voltage = {};
    string.voltage.note({sum, string.time});
    string.in_round.clear();
}

ValueRange LimitWatch::range_of(const Place& place, std::string_view key) const {
    if (!is_on_string(key))
        return history_.range_of(place, key);
    const auto string = strings_.find(parent_of(place));
    if (string == strings_.end())
        return {};
    const TimedValue modules{{std::ssize(string->second.volts)}, string->second.time};
    return equal_ignoring_case(key, keys::string_voltage)   ? string->second.voltage
           : equal_ignoring_case(key, keys::string_modules) ? ValueRange{modules, modules}
                                                            : ValueRange{};
}

bool LimitWatch::was_fresh(const Place& place, const KeyHistory& history) const {
    const auto slots = pack_.state_of(place)->slots();
    const auto is_fresh = [&](const DeviceState::Slot& slot) { return !timeouts_.was_stale(place, slot); };
    const auto has_fresh_slot = [&](const auto& quantity) {
        return std::ranges::any_of(quantity.second, [&](std::size_t slot) { return is_fresh(slots[slot]); });
    };
    if (!history.slots.empty() && std::ranges::all_of(history.slots, has_fresh_slot))
        return true;
    if (!history.is_derived)
        return false;
    // A derived key is fresh if the device's own summary was, or else all of its cells or taps.
    std::optional<bool> all_fresh;
    for (const auto& slot : slots) {
        if ((slot.record.find(keys::cell_max) != nullptr || slot.record.find(keys::peak_delta) != nullptr) &&
            is_fresh(slot))
            return true;
        if (std::ranges::any_of(slot.record.fields(), [](const Field& field) {
                return index_in(field.key, keys::cell_stem) + index_in(field.key, keys::tap_stem) > 0;
            }))
            all_fresh = all_fresh.value_or(true) && is_fresh(slot);
    }
    return all_fresh.value_or(false);
}

LimitWatch::Proof LimitWatch::proof_of(const Place& place, const Limit& limit) const {
    const auto worst = range_of(place, limit.key).end(limit.is_maximum);
    // While the cells are not measured, the total still shows their mean.
    const auto mean =
        is_cell_key(limit.key) ? history_.unmeasured_means(place).end(limit.is_maximum) : std::nullopt;
    if (mean && !worst)
        return {worst, "is not being measured", mean->time};
    const auto* history = history_.find(place, limit.key);
    if (history == nullptr)
        return {worst, worst ? "" : "never came; read shows the keys"};
    if (!history->unusable.empty())
        return {worst, std::string{history->unusable}, history->unusable_at};
    if (const auto counts = history->counts.end(limit.is_maximum)) {
        const auto* finder = pack_.scale_finder_of(place);
        if (finder == nullptr || !finder->volts(place.second.address, counts->value.count))
            return {worst,
                    text("came {}; state its scale with -f",
                         history->values.lowest ? "as counts for a time" : "only as counts"),
                    counts->time};
    }
    if (!worst)
        return {worst, "never had a value"};
    if (is_clamped(pack_.state_of(place)->traits(), limit, worst->value))
        return {worst, "was at the end of its sensor's range, and may have been beyond", worst->time};
    if (mean && lower(limit.key).ends_with("_v") && !equal_ignoring_case(limit.key, keys::cell_spread) &&
        limit.is_broken_by(mean->value))
        return {
            worst,
            text("was not being measured while the total gave a mean of {} V a cell", to_string(mean->value)),
            mean->time};
    return {worst, was_fresh(place, *history) ? "" : "was not fresh throughout"};
}

void LimitWatch::report(const Limit& limit, const Proof& proof, Finding finding,
                        std::vector<Finding>& findings) {
    finding.details.add_text("key", limit.key);
    if (proof.worst && limit.is_broken_by(proof.worst->value)) {
        finding.time = proof.worst->time;
        finding.reason =
            text("{} was {}, and must be {}", limit.key, to_string(proof.worst->value), limit.words);
        finding.details.add_number("value", proof.worst->value);
    } else if (!proof.shortfall.empty()) {
        finding.check = "no_data";
        finding.time = proof.shortfall_at;
        finding.reason = text("{} {}", limit.key, proof.shortfall);
        finding.details.add_null("value");
    } else {
        return;
    }
    finding.details.add_number("limit", limit.bound);
    findings.push_back(std::move(finding));
}

void LimitWatch::judge(const Limit& limit, std::span<const DeviceInfo> devices,
                       std::vector<Finding>& findings) const {
    Audience audience{pack_.families()};
    for (const auto& device : devices) {
        if (history_.find(place_of(device), limit.key) != nullptr)
            audience.add_device_with_key(device.device);
    }
    std::set<Place> judged_strings;
    for (const auto& device : devices) {
        const auto place = place_of(device);
        if (device.state != DeviceInfo::State::ok || !audience.includes(device.device))
            continue;
        Finding finding{device.bus, device.device, "limit", {}};
        if (is_on_string(limit.key)) {
            if (!judged_strings.insert(parent_of(place)).second)
                continue;
            finding.device.address = {};
            finding.details.add_integer("string", device.address().first);
        }
        report(limit, proof_of(place, limit), std::move(finding), findings);
    }
}

/// A device should set its own flag at such a value. This is for one whose flag is broken, has been moved, or
/// is in a message that it does not send.
void LimitWatch::judge_vendor_limits(const Place& place, std::vector<Finding>& findings) const {
    const auto limits = criteria_.limits_of(place.second);
    for (const auto& term : glossary_of(place.second.family).terms()) {
        if (!term.is_error() || term.latches() || term.thresholds.empty() ||
            alarms_.has_or_ignores(place, term.name) ||
            (is_bms_module(pack_, place.second) && alarms_.has_or_ignores(parent_of(place), term.name)))
            continue;
        for (const auto& threshold : term.thresholds) {
            const auto worst = history_.range_of(place, threshold.key).end(threshold.is_upper());
            if (!worst || !threshold.is_crossed_by(worst->value) ||
                std::ranges::any_of(limits, [&](const Limit* limit) { return replaces(*limit, threshold); }))
                continue;
            auto& finding = findings.emplace_back(
                Finding{place.first, place.second, "limit",
                        text("{} was {}, past the vendor's error limit of {} for {}; to allow that, state a "
                             "limit with {}",
                             threshold.key, to_string(worst->value), to_string(threshold.bound), term.name,
                             threshold.is_upper() ? "--max" : "--min"),
                        worst->time});
            finding.details.add_text("key", threshold.key)
                .add_number("value", worst->value)
                .add_number("limit", threshold.bound);
        }
    }
}

bool LimitWatch::is_broken(const Place& place) const {
    std::vector<Finding> findings;
    judge_vendor_limits(place, findings);
    // A string's limits are left to the end, since a further module may yet join it.
    return !findings.empty() || std::ranges::any_of(criteria_.limits_of(place.second), [&](const Limit* limit) {
        const auto worst = history_.range_of(place, limit->key).end(limit->is_maximum);
        return worst && limit->is_broken_by(worst->value);
    });
}

void LimitWatch::conclude(std::span<const DeviceInfo> devices, std::vector<Finding>& findings) {
    for (auto& [place, string] : strings_)
        close_round(string);
    for (const auto& limit : criteria_.limits)
        judge(limit, devices, findings);
    for (const auto& own : criteria_.per_device) {
        // A BMS's limit may be on a key that only its modules have, so they are judged together.
        std::vector<DeviceInfo> covered;
        std::ranges::copy_if(devices, std::back_inserter(covered),
                             [&](const DeviceInfo& device) { return criteria_.own_of(device.device) == &own; });
        for (const auto& limit : own.limits)
            judge(limit, covered, findings);
    }
    for (const auto& device : devices) {
        if (device.state == DeviceInfo::State::ok)
            judge_vendor_limits(place_of(device), findings);
    }
}

std::vector<LimitRange> LimitWatch::ranges_of(const Place& place) const {
    std::vector<LimitRange> ranges;
    for (const auto* limit : criteria_.limits_of(place.second)) {
        const auto [lowest, highest] = range_of(place, limit->key);
        if (lowest && highest && std::ranges::count(ranges, limit->key, &LimitRange::key) == 0)
            ranges.push_back({limit->key, lowest->value, highest->value});
    }
    return ranges;
}

} // namespace canvolt
