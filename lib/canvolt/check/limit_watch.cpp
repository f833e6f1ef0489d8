#include "canvolt/check/limit_watch.hpp"

#include "canvolt/support/text.hpp"

#include <utility>

namespace canvolt {
namespace {

bool is_on_group(const Limit& limit) {
    return lower(limit.key).starts_with("string_");
}

bool is_beyond(const Limit& limit, Decimal value, Decimal bound) {
    const auto order = value.decimals == bound.decimals ? std::weak_ordering{value.count <=> bound.count}
                                                        : compare(value, bound);
    return limit.is_maximum ? std::is_gt(order) : std::is_lt(order);
}

std::string_view why_unusable(const Pack::Update& update, const Field& field) {
    if (field.kind != Field::Kind::null)
        return "is not a number";
    if (update.record.flaw != nullptr || field.key.is_declared())
        return "could not be read";
    return update.state.measures_cells() ? "has no sensor" : "is not being measured";
}

bool is_clamped(const Family& family, const Limit& limit, Decimal worst) {
    return std::ranges::any_of(family.traits().clamps, [&](const Clamp& clamp) {
        const auto end = limit.is_maximum ? clamp.ceiling : clamp.floor;
        return end && equal_ignoring_case(clamp.key, limit.key) && std::is_eq(compare(worst, {*end}));
    });
}

/// Whether a summary was fresh throughout, or else all the cells and taps.
bool has_fresh_origin(std::span<const DeviceState::Slot> parts,
                      const std::function<bool(const DeviceState::Slot&)>& is_fresh) {
    std::optional<bool> all_fresh;
    for (const auto& part : parts) {
        if (part.record.find("cell_max_V") != nullptr && is_fresh(part))
            return true;
        if (std::ranges::any_of(part.record.fields(), [](const Field& field) {
                return index_in(field.key, "cell") + index_in(field.key, "tap") > 0;
            }))
            all_fresh = all_fresh.value_or(true) && is_fresh(part);
    }
    return all_fresh.value_or(false);
}

/// The devices of a DBC and the built-in ones have different keys, so a limit that one side has spares the
/// other.
bool concerns(const Family& family, const Families& families,
              const std::set<std::pair<std::string_view, unsigned>>& having) {
    const auto stands_for = [&](const auto& level) {
        return level.first == family.name() ||
               (!family.traits().declared && !families.named(level.first).traits().declared);
    };
    return having.empty() || std::ranges::any_of(having, stands_for);
}

} // namespace

LimitWatch::LimitWatch(const Pack& pack, std::span<const Limit> limits)
    : pack_{pack}, limits_{limits}, wants_groups_{std::ranges::any_of(limits, is_on_group)} {}

bool LimitWatch::wants_derived() const {
    return std::ranges::any_of(limits_, [](const Limit& limit) {
        return lower(limit.key).starts_with("cell_") || lower(limit.key).starts_with("tap_");
    });
}

LimitWatch::Watched& LimitWatch::watched(std::size_t device) {
    auto& found = grown_to(devices_, device);
    found.worst.resize(limits_.size());
    return found;
}

void LimitWatch::find_targets(const Pack::Update& update, Watched& device) const {
    auto& targets = grown_to(device.targets, update.slot);
    targets.clear();
    for (std::size_t index = 0; const auto& field : update.record.fields()) {
        for (std::size_t limit = 0; limit < limits_.size(); ++limit) {
            const auto& key = limits_[limit].key;
            const bool as_counts =
                is_in_counts(field.key) && equal_ignoring_case(Key{field.key.stem(), "V"}.view(), key);
            if (!as_counts && !equal_ignoring_case(field.key.view(), key) &&
                !equal_ignoring_case(field.key.unique().view(), key))
                continue;
            targets.push_back({index, limit, as_counts});
            const std::string quantity{field.key.is_declared() ? field.key.unique().view() : ""};
            device.worst[limit].sources[quantity].insert(update.slot);
        }
        ++index;
    }
}

void LimitWatch::keep_worse(std::size_t limit, std::optional<Sample>& worst, Sample sample) const {
    if (!worst || is_beyond(limits_[limit], sample.value, worst->value))
        worst = sample;
}

void LimitWatch::on_update(const Pack::Update& update) {
    if (limits_.empty())
        return;
    auto& device = watched(update.device);
    if (update.has_new_keys)
        find_targets(update, device);
    const auto& record = update.record;
    for (const auto& target : device.targets[update.slot]) {
        const auto& field = record.fields()[target.field];
        auto& worst = device.worst[target.limit];
        if (field.has_number()) {
            keep_worse(target.limit, target.is_in_counts ? worst.counts : worst.sample,
                       {field.number(), record.time});
        } else if (worst.unusable.empty()) {
            worst.unusable = why_unusable(update, field);
            worst.unusable_at = record.time;
        }
    }
    if (wants_groups_ && update.family.traits().in_strings)
        note_member(record);
}

void LimitWatch::take_named(std::vector<Worst>& worst, const Record& values) const {
    for (const auto& field : values.fields()) {
        for (std::size_t limit = 0; limit < limits_.size(); ++limit) {
            if (limits_[limit].key.size() == field.key.view().size() &&
                equal_ignoring_case(field.key.view(), limits_[limit].key)) {
                keep_worse(limit, worst[limit].sample, {field.number(), values.time});
                worst[limit].is_derived = true;
            }
        }
    }
}

void LimitWatch::on_derived(std::size_t device, const Record& derived) {
    take_named(watched(device).worst, derived);
}

void LimitWatch::note_member(const Record& record) {
    const auto volts = record.number("voltage_V");
    if (!volts)
        return;
    auto& group = groups_[whole_of(place_of(record))];
    if (group.in_round.contains(record.device.address))
        close_round(group);
    group.in_round.insert(record.device.address);
    group.volts[record.device.address] = *volts;
    group.time = record.time;
}

void LimitWatch::close_round(Group& group) const {
    Decimal sum;
    for (const auto& [address, volts] : group.volts)
        sum = {sum.count + volts.count, volts.decimals};
    // Sums from before a further module was heard were not the string's.
    if (std::exchange(group.members, group.volts.size()) < group.volts.size())
        group.worst.assign(limits_.size(), {});
    Record totals;
    totals.time = group.time;
    take_named(group.worst, totals.add_number(Key{"string_voltage", "V"}, sum)
                                .add_integer("string_modules", std::ssize(group.volts)));
    group.in_round.clear();
}

const LimitWatch::Worst* LimitWatch::worst_of(const Place& place, std::size_t limit) const {
    const auto index = pack_.index_of(place);
    return index && *index < devices_.size() && !devices_[*index].worst.empty() &&
                   devices_[*index].worst[limit].has_come()
               ? &devices_[*index].worst[limit]
               : nullptr;
}

/// The device's worst value, with its counts converted and with all that keeps it from being proof.
LimitWatch::Worst LimitWatch::settled(const Place& place, std::size_t limit,
                                      const TimeoutMonitor& timeouts) const {
    const auto* known = worst_of(place, limit);
    if (known == nullptr)
        return {};
    auto worst = *known;
    const auto spoil = [&worst](std::string_view why, Time time) {
        if (worst.unusable.empty())
            std::tie(worst.unusable, worst.unusable_at) = std::pair{why, time};
    };
    if (worst.counts) {
        const auto* finder = pack_.scale_finder_of(place);
        if (const auto volts = finder == nullptr
                                   ? std::nullopt
                                   : finder->volts(place.second.address, worst.counts->value.count))
            keep_worse(limit, worst.sample, {*volts, worst.counts->time});
        else
            spoil(worst.sample ? "came as counts for a time; state its scale with -f"
                               : "came only as counts; state its scale with -f",
                  worst.counts->time);
    }
    if (worst.sample &&
        is_clamped(pack_.families().named(place.second.family), limits_[limit], worst.sample->value))
        spoil("was at the end of its sensor's range, and may have been beyond", worst.sample->time);
    const auto parts = pack_.state_of(place)->slots();
    const auto is_fresh = [&](const DeviceState::Slot& part) { return !timeouts.lapse_of(place, part); };
    const bool has_fresh_source =
        !worst.sources.empty() && std::ranges::all_of(worst.sources, [&](const auto& source) {
            return std::ranges::any_of(source.second, [&](std::size_t part) { return is_fresh(parts[part]); });
        });
    if (!has_fresh_source && !(worst.is_derived && has_fresh_origin(parts, is_fresh)))
        spoil("was not fresh throughout", no_time);
    if (worst.is_derived && !pack_.state_of(place)->measures_cells())
        spoil("is not being measured", no_time);
    return worst;
}

void LimitWatch::report(const Limit& limit, const Worst& worst, Finding finding,
                        std::vector<Finding>& findings) {
    finding.details.add_text("key", limit.key);
    if (worst.sample && is_beyond(limit, worst.sample->value, limit.bound)) {
        finding.time = worst.sample->time;
        finding.reason =
            text("{} was {}, and must be {}", limit.key, to_string(worst.sample->value), limit.words);
        finding.details.add_number("value", worst.sample->value);
    } else if (!worst.sample || !worst.unusable.empty()) {
        finding.check = "no_data";
        finding.time = worst.unusable_at;
        finding.reason = text("{} {}", limit.key,
                              worst.unusable.empty() ? "never came; read shows the keys" : worst.unusable);
        finding.details.add_null("value");
    } else {
        return;
    }
    finding.details.add_number("limit", limit.bound);
    findings.push_back(std::move(finding));
}

void LimitWatch::judge(std::size_t limit, std::span<const DeviceInfo> devices, const TimeoutMonitor& timeouts,
                       std::vector<Finding>& findings) const {
    // A key is a whole's or its parts', as for a BMS and its modules. If neither has it, both are at fault.
    std::set<std::pair<std::string_view, unsigned>> levels;
    for (const auto& device : devices) {
        if (worst_of(place_of(device), limit) != nullptr)
            levels.emplace(device.device.family, device.address().parts);
    }
    std::set<Place> judged;
    for (const auto& device : devices) {
        const auto& [family, address] = device.device;
        if (device.state != DeviceInfo::State::ok ||
            !concerns(pack_.families().named(family), pack_.families(), levels))
            continue;
        if (!is_on_group(limits_[limit])) {
            if (levels.contains({family, address.parts}) || !levels.contains({family, 3 - address.parts}))
                report(limits_[limit], settled(place_of(device), limit, timeouts),
                       {device.bus, device.device, "limit", {}}, findings);
        } else if (const auto place = whole_of(place_of(device)); judged.insert(place).second) {
            const auto group = groups_.find(place);
            Finding finding{device.bus, {family, {}}, "limit", {}};
            finding.details.add_integer("string", address.first);
            report(limits_[limit], group == groups_.end() ? Worst{} : group->second.worst[limit], finding,
                   findings);
        }
    }
}

void LimitWatch::conclude(std::span<const DeviceInfo> devices, const TimeoutMonitor& timeouts,
                          std::vector<Finding>& findings) {
    for (auto& [place, group] : groups_)
        close_round(group);
    for (std::size_t limit = 0; limit < limits_.size(); ++limit)
        judge(limit, devices, timeouts, findings);
}

} // namespace canvolt
