#include "canvolt/check/criteria.hpp"

#include "canvolt/support/error.hpp"
#include "canvolt/support/text.hpp"

namespace canvolt {

Limit parse_limit(std::string_view typed, bool is_maximum) {
    const auto [key, after] = cut(typed, '=');
    auto digits = trim(after.value_or(""));
    if (const auto unit = key.substr(key.rfind('_') + 1); digits.ends_with(unit))
        digits.remove_suffix(unit.size());
    const auto bound = to_decimal(trim(digits));
    if (trim(key).empty() || !bound)
        fail(Status::usage,
             "'{}' is not a limit; write KEY=NUMBER in the key's own unit, with a decimal point: "
             "cell_spread_V=0.05",
             typed);
    return {std::string{trim(key)}, *bound, is_maximum,
            text("at {} {}", is_maximum ? "most" : "least", digits)};
}

bool Limit::is_broken_by(Decimal value) const {
    return is_maximum ? std::is_gt(compare(value, bound)) : std::is_lt(compare(value, bound));
}

std::vector<Limit> parse_limits(const std::vector<std::string>& minimums,
                                const std::vector<std::string>& maximums) {
    std::vector<Limit> limits;
    limits.reserve(minimums.size() + maximums.size());
    for (const auto& typed : minimums)
        limits.push_back(parse_limit(typed, false));
    for (const auto& typed : maximums)
        limits.push_back(parse_limit(typed, true));
    return limits;
}

const DeviceCriteria* Criteria::own_of(const Device& device) const {
    auto found = std::ranges::find(per_device, device, &DeviceCriteria::device);
    if (found == per_device.end())
        found = std::ranges::find(per_device, Device{device.family, Address{device.address.first}},
                                  &DeviceCriteria::device);
    return found == per_device.end() ? nullptr : &*found;
}

std::vector<const Limit*> Criteria::limits_of(const Device& device) const {
    std::vector<const Limit*> all;
    const auto add = [&all](const std::vector<Limit>& some) {
        for (const auto& limit : some)
            all.push_back(&limit);
    };
    add(limits);
    if (const auto* own = own_of(device))
        add(own->limits);
    return all;
}

bool Criteria::ignores(const Device& device, std::string_view alarm) const {
    const auto* own = own_of(device);
    const auto is_it = [alarm](std::string_view name) { return equal_ignoring_case(name, alarm); };
    return std::ranges::any_of(ignored_alarms, is_it) ||
           (own != nullptr && std::ranges::any_of(own->ignored_alarms, is_it));
}

Record to_record(const Finding& finding) {
    Record record{finding.device, "finding"};
    record.time = finding.time;
    record.bus = finding.bus;
    record.add_text("check", finding.check);
    if (!finding.serial.empty())
        record.add_text(Key{keys::serial}, finding.serial);
    for (const auto& field : finding.details.fields())
        record.add_copy(finding.details, field);
    record.add_text("reason", finding.reason);
    return record;
}

} // namespace canvolt
