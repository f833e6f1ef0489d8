#include "canvolt/judge/limit_watch.hpp"

#include "canvolt/support/digits.hpp"

namespace canvolt {
namespace {

constexpr std::string_view group_prefix = "string_";

std::int64_t millionths(Decimal value) {
    return value.count * powers_of_ten.at(static_cast<std::size_t>(6 - value.decimals));
}

/// A string has no address of its own; this one only names it within the watch.
Place group_of(const Place& module) {
    return {module.first, {module.second.family, Address{module.second.address.first}}};
}

bool has_stem(const Record& record, std::string_view stem) {
    return std::ranges::any_of(record.fields(),
                               [stem](const Field& field) { return field.key.stem() == stem; });
}

} // namespace

LimitWatch::LimitWatch(const Pack& pack, std::span<const Limit> limits) : pack_{pack}, limits_{limits} {}

bool LimitWatch::wants(std::string_view prefix) const {
    return std::ranges::any_of(limits_,
                               [prefix](const Limit& limit) { return lower(limit.key).starts_with(prefix); });
}

void LimitWatch::take(const Place& place, const Record& values, std::string_view only_prefix) {
    const auto* state = pack_.state_of(place);
    for (std::size_t index = 0; index < limits_.size(); ++index) {
        const auto& limit = limits_[index];
        for (const auto& field : values.fields()) {
            const auto key = field.key.view();
            if (field.key.unit() == "counts" &&
                equal_ignoring_case(Key{field.key.stem(), "V"}.view(), limit.key))
                worst_[{place, index}].unusable = "came only as counts; state its scale with -f";
            if (!equal_ignoring_case(key, limit.key) || !key.starts_with(only_prefix))
                continue;
            auto& worst = worst_[{place, index}];
            if (key.starts_with("cell_") && state != nullptr && !state->measures_cells())
                worst.unusable = "is not being measured";
            else if (field.kind == Field::Kind::null)
                worst.unusable = "has no sensor";
            else if (field.kind != Field::Kind::number)
                worst.unusable = "is not a number";
            else if (!worst.value ||
                     (limit.is_maximum ? 1 : -1) * (millionths(field.number()) - millionths(*worst.value)) > 0)
                worst = {field.number(), values.time, worst.unusable, worst.members};
        }
    }
}

void LimitWatch::before_update(const Record& record, const DeviceState& state) {
    // The first cell starts a new sweep, so what is there now is a whole one.
    if (has_stem(record, "cell_1") && wants("cell_") && !state.has("cell_mean"))
        take({record.bus, record.device}, state.merged(), "cell_");
}

void LimitWatch::after_update(const Record& record, const DeviceState& state) {
    if (limits_.empty())
        return;
    const Place place{record.bus, record.device};
    take(place, record);
    if (has_stem(record, "cell_max") && wants("cell_spread")) {
        auto derived = record;
        add_derived(derived);
        take(place, derived, "cell_spread");
    }
    if (has_stem(record, "tap_5") && wants("tap_"))
        take(place, state.merged(), "tap_");

    const auto volts = record.number("voltage_V");
    if (!volts || !wants(group_prefix) || !pack_.families().named(record.device.family).traits().in_strings)
        return;
    auto& group = groups_[group_of(place)];
    if (group.in_round.contains(record.device.address))
        take_group(group_of(place), group);
    group.in_round.insert(record.device.address);
    group.volts[record.device.address] = *volts;
    group.time = record.time;
}

void LimitWatch::take_group(const Place& place, Group& group) {
    Decimal sum;
    for (const auto& [address, volts] : group.volts)
        sum = {sum.count + volts.count, volts.decimals};
    // Sums from before a further module was heard were not the string's.
    for (std::size_t index = 0; index < limits_.size(); ++index) {
        if (auto& worst = worst_[{place, index}]; worst.members < group.volts.size())
            worst = {std::nullopt, no_time, {}, group.volts.size()};
    }
    Record totals;
    totals.time = group.time;
    take(place, totals.add_number(Key{"string_voltage", "V"}, sum)
                    .add_integer("string_modules", std::ssize(group.volts)));
    group.in_round.clear();
}

const LimitWatch::Worst* LimitWatch::worst_of(const Place& place, std::size_t limit) const {
    const auto found = worst_.find({place, limit});
    return found == worst_.end() ? nullptr : &found->second;
}

void LimitWatch::judge_one(std::size_t index, const Place& place, std::vector<Finding>& findings) const {
    const auto& limit = limits_[index];
    const auto* worst = worst_of(place, index);
    const bool is_group = lower(limit.key).starts_with(group_prefix);
    Finding finding{place.first, is_group ? Device{place.second.family, {}} : place.second, "limit", {}};
    if (is_group)
        finding.details.add_integer("string", place.second.address.first);
    finding.details.add_text("key", limit.key);
    const bool has_value = worst != nullptr && worst->value;
    if (has_value && (limit.is_maximum ? 1 : -1) * (millionths(*worst->value) - limit.bound) > 0) {
        finding.time = worst->time;
        finding.reason = text("{} was {}, and must be {}", limit.key, to_string(*worst->value), limit.words);
        finding.details.add_number("value", *worst->value);
    } else if (!has_value || worst->unusable == "has no sensor") {
        finding.check = "no_data";
        finding.reason = text("{} {}", limit.key,
                              worst != nullptr && !worst->unusable.empty() ? worst->unusable
                                                                           : "never came; read shows the keys");
        finding.details.add_null("value");
    } else {
        return;
    }
    Decimal bound{limit.bound, 6};
    while (bound.decimals > 0 && bound.count % 10 == 0)
        bound = {bound.count / 10, bound.decimals - 1};
    finding.details.add_number("limit", bound);
    findings.push_back(std::move(finding));
}

void LimitWatch::judge(std::size_t limit, std::span<const Found> devices,
                       std::vector<Finding>& findings) const {
    const bool is_group = lower(limits_[limit].key).starts_with(group_prefix);
    std::set<Place> judged;
    for (const auto& device : devices) {
        // A key is a whole's or its parts', as for a BMS and its modules. If neither has it, both are at fault.
        const auto has_it = [&](bool same_level) {
            return std::ranges::any_of(devices, [&](const Found& other) {
                return other.device.family == device.device.family &&
                       (other.address().parts == device.address().parts) == same_level &&
                       worst_of(place_of(other), limit) != nullptr;
            });
        };
        const auto place = is_group ? group_of(place_of(device)) : place_of(device);
        if (device.state == Found::State::ok && (is_group || has_it(true) || !has_it(false)) &&
            judged.insert(place).second)
            judge_one(limit, place, findings);
    }
}

void LimitWatch::conclude(std::span<const Found> devices, std::vector<Finding>& findings) {
    for (const auto& device : devices) {
        if (const auto* state = pack_.state_of(place_of(device)); state != nullptr && wants("cell_"))
            take(place_of(device), state->merged(), "cell_");
    }
    for (auto& [place, group] : groups_)
        take_group(place, group);
    for (std::size_t limit = 0; limit < limits_.size(); ++limit)
        judge(limit, devices, findings);
}

} // namespace canvolt
