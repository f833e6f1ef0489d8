#include "canvolt/check/wait/conditions.hpp"

#include "canvolt/check/values/limit_scope.hpp"
#include "canvolt/support/text.hpp"

#include <algorithm>
#include <utility>

namespace canvolt {
namespace {

/// A message of unknown period is valid for `timeout_without_period`, so that a slow device does not fail a
/// check. Here that would let one frame from a module that was unplugged long ago end the wait.
constexpr Duration life_of_single_message = 5s;
/// While a device that was outside a limit sends nothing new, the pack is not compared again for this long.
constexpr Duration longest_skip = 1s;

const Field* field_named(const Record& record, std::string_view key) {
    const auto fields = record.fields();
    const auto found = std::ranges::find_if(fields, [key](const Field& field) {
        return equal_ignoring_case(field.key.view(), key) ||
               equal_ignoring_case(field.key.unique().view(), key);
    });
    return found == fields.end() ? nullptr : &*found;
}

Finding timeout_of(const DeviceInfo& device, std::string reason) {
    return {device.bus, device.device, "timeout", std::move(reason), no_time, device.serial};
}

} // namespace

std::vector<DeviceInfo> Conditions::devices() const {
    return select(pack_.device_list().devices(), criteria_.devices);
}

bool Conditions::is_fresh(const DeviceInfo& device, const DeviceState::Slot& slot) const {
    const auto& state = *pack_.state_of(place_of(device));
    const auto now = pack_.now(place_of(device));
    return !state.is_stale(slot, now) && (state.timeout_of(slot) != timeout_without_period ||
                                          now <= slot.arrivals.last() + life_of_single_message);
}

/// Empty if the device is sending, and has said recently whether it has an alarm.
std::string Conditions::why_not_live(const DeviceInfo& device) const {
    if (device.state != DeviceInfo::State::ok)
        return text("it cannot be read, since its state is {}", to_string(device.state));
    const auto* state = pack_.state_of(place_of(device));
    if (state == nullptr)
        return "it has sent no values";
    if (state->is_silent(pack_.now(place_of(device))))
        return "it has gone silent";
    for (const auto& required : state->required()) {
        const auto is_fresh_copy = [&](const DeviceState::Slot& slot) {
            return slot.record.message == required.message && is_fresh(device, slot);
        };
        if (required.kind == RequiredMessage::Kind::essential &&
            std::ranges::none_of(state->slots(), is_fresh_copy))
            return text("its {} message, which says whether it has an alarm, is missing or stale",
                        required.message);
    }
    return {};
}

std::vector<DeviceInfo> Conditions::live_devices() const {
    auto live = devices();
    // A fresh Maxwell module has no address and sends no values, but it has been plugged in.
    std::erase_if(live, [this](const DeviceInfo& device) {
        return device.state != DeviceInfo::State::unassigned && !why_not_live(device).empty();
    });
    return live;
}

bool Conditions::lacks_devices() const {
    const auto missing = unmet_presence();
    return !missing.empty() && !(criteria_.count && count_modules(pack_, live_devices()) > *criteria_.count);
}

std::vector<Finding> Conditions::unmet_presence() const {
    const auto live = live_devices();
    std::vector<Finding> findings;
    for (const auto& selector : criteria_.devices) {
        if (select(live, {&selector, 1}).empty())
            findings.push_back(timeout_of({{selector.family->name(), selector.address}, selector.serial},
                                          text("no {} is sending", to_string(selector))));
    }
    if (const auto count = count_modules(pack_, live); criteria_.count && count != *criteria_.count) {
        findings.push_back(
            timeout_of({}, text("found {}, not {}", counted(count, "device"), *criteria_.count)));
        findings.back()
            .details.add_integer("value", static_cast<std::int64_t>(count))
            .add_integer("limit", static_cast<std::int64_t>(*criteria_.count));
    } else if (live.empty() && criteria_.devices.empty()) {
        findings.push_back(timeout_of({}, devices().empty() ? "no device is sending"
                                                            : "no device is sending all that it should"));
    }
    return findings;
}

std::optional<Decimal> Conditions::fresh_value(const DeviceInfo& device, const Record& reading,
                                               std::string_view key) const {
    const auto* field = field_named(reading, key);
    if (field == nullptr || !field->has_number())
        return std::nullopt;
    // A reading shows what was valid when the device was last heard, and some of that may have gone stale
    // since.
    const DeviceState::Slot* newest = nullptr;
    for (const auto& slot : pack_.state_of(place_of(device))->slots()) {
        if (field_named(slot.record, key) != nullptr && (newest == nullptr || slot.number > newest->number))
            newest = &slot;
    }
    return newest == nullptr || is_fresh(device, *newest) ? std::optional{field->number()} : std::nullopt;
}

std::optional<Decimal> Conditions::string_value(const DeviceInfo& member, std::string_view key) const {
    if (!pack_.families().named(member.device.family).traits().in_strings)
        return std::nullopt;
    Decimal sum;
    std::int64_t modules = 0;
    // All of the string, also those that the user has not named.
    for (const auto& device : pack_.device_list().devices()) {
        if (parent_of(place_of(device)) != parent_of(place_of(member)))
            continue;
        const auto volts = why_not_live(device).empty()
                               ? fresh_value(device, pack_.reading_of(device), keys::voltage)
                               : std::nullopt;
        if (!volts)
            return std::nullopt;
        sum = {sum.count + volts->count, volts->decimals};
        ++modules;
    }
    if (equal_ignoring_case(key, keys::string_modules))
        return Decimal{modules};
    return equal_ignoring_case(key, keys::string_voltage) ? std::optional{sum} : std::nullopt;
}

std::optional<Finding> Conditions::unmet_limit(const DeviceInfo& device, const Record& reading,
                                               const Limit& limit) const {
    const auto value =
        is_on_string(limit.key) ? string_value(device, limit.key) : fresh_value(device, reading, limit.key);
    std::string reason;
    if (!value)
        reason = text("{} is missing, stale or suspect; read shows the keys", limit.key);
    else if (limit.is_broken_by(*value))
        reason = text("{} is {}, and must be {}", limit.key, to_string(*value), limit.words);
    else if (is_clamped(pack_.families().named(device.device.family).traits(), limit, *value))
        reason = text("{} is at the end of its sensor's range, and may be beyond", limit.key);
    else
        return std::nullopt;
    auto finding = timeout_of(device, std::move(reason));
    finding.details.add_text("key", limit.key);
    (value ? finding.details.add_number("value", *value) : finding.details.add_null("value"))
        .add_number("limit", limit.bound);
    return finding;
}

std::vector<Finding> Conditions::unmet() const {
    auto findings = unmet_presence();
    if (criteria_.limits.empty())
        return findings;
    // A module that has gone silent may still be charged, so it is not left out here.
    std::vector<std::pair<DeviceInfo, Record>> readings;
    for (const auto& device : devices()) {
        const auto doubt = distrusted_.find(place_of(device));
        if (auto reason = doubt != distrusted_.end() ? doubt->second : why_not_live(device); !reason.empty())
            findings.push_back(timeout_of(device, std::move(reason)));
        else
            readings.emplace_back(device, pack_.reading_of(device));
    }
    for (const auto& limit : criteria_.limits) {
        Audience audience{pack_.families()};
        for (const auto& [device, reading] : readings) {
            if (field_named(reading, limit.key) != nullptr)
                audience.add_device_with_key(device.device);
        }
        for (const auto& [device, reading] : readings) {
            if (auto finding =
                    audience.includes(device.device) ? unmet_limit(device, reading, limit) : std::nullopt)
                findings.push_back(std::move(*finding));
        }
    }
    return findings;
}

bool Conditions::hold() {
    if (blocker_) {
        const auto heard = pack_.state_of(place_of(*blocker_))->heard().last();
        if (std::exchange(blocker_heard_, heard) == heard &&
            pack_.now(place_of(*blocker_)) < heard + longest_skip)
            return false;
        const auto reading = pack_.reading_of(*blocker_);
        const auto is_broken = [&](const Limit& limit) {
            const auto value = fresh_value(*blocker_, reading, limit.key);
            return value && limit.is_broken_by(*value);
        };
        if (std::ranges::any_of(criteria_.limits, is_broken))
            return false;
    }
    const auto findings = unmet();
    blocker_.reset();
    if (!findings.empty() && findings.back().details.find("key") != nullptr)
        blocker_ = DeviceInfo{.device = findings.back().device, .bus = findings.back().bus};
    return findings.empty();
}

std::string Conditions::unknown_key() const {
    const auto live = live_devices();
    for (const auto& limit : criteria_.limits) {
        const auto has_key = [&](const DeviceInfo& device) {
            return field_named(pack_.reading_of(device), limit.key) != nullptr;
        };
        if (!live.empty() && !is_on_string(limit.key) && std::ranges::none_of(live, has_key))
            return limit.key;
    }
    return {};
}

} // namespace canvolt
