#include "canvolt/decode/selector.hpp"

#include "canvolt/support/error.hpp"

namespace canvolt {

Selector parse_selector(std::string_view typed, const Families& families) {
    typed = trim(typed);
    const auto mark = std::min(typed.find_first_of(":@"), typed.size());
    const auto& family = families.named(trim(typed.substr(0, mark)));
    if (!families.is_in_use(family))
        fail(Status::usage, "-f leaves out {0}; add -f {0}", family.name());
    if (mark == typed.size())
        return {&family};
    const auto rest = trim(typed.substr(mark + 1));
    if (typed[mark] == ':')
        return {&family, family.parse_address(rest)};
    if (!family.traits().has_serial)
        fail(Status::usage, "{0} devices state no serial; write {0}:ADDRESS", family.name());
    if (rest.empty())
        fail(Status::usage, "'{}' lacks its serial", typed);
    return {&family, {}, family.canonical_serial(rest)};
}

std::vector<Selector> parse_selectors(const std::vector<std::string>& typed, const Families& families) {
    std::vector<Selector> selectors;
    selectors.reserve(typed.size());
    for (const auto& one : typed)
        selectors.push_back(parse_selector(one, families));
    return selectors;
}

std::string to_string(const Selector& selector) {
    if (!selector.serial.empty())
        return text("{}@{}", selector.family->name(), selector.serial);
    return to_string(Device{selector.family->name(), selector.address});
}

Notify only_hints_about(std::vector<Selector> selectors, Notify notify) {
    return [selectors = std::move(selectors), notify = std::move(notify)](std::string_view hint) {
        const auto is_named = [hint](const Selector& one) { return contains(hint, one.family->name()); };
        if (selectors.empty() || std::ranges::any_of(selectors, is_named))
            notify(hint);
    };
}

RecordFilter::RecordFilter(std::vector<Selector> devices, const std::vector<std::string>& messages,
                           RecordSink& next)
    : devices_{std::move(devices)}, next_{next} {
    for (const auto& list : messages) {
        for (const auto name : split(list, ','))
            std::ranges::replace(messages_.emplace_back(lower(name)), '-', '_');
    }
}

void RecordFilter::take(const Record& record) {
    if (!is_chosen_device(record) ||
        (!messages_.empty() && std::ranges::find(messages_, record.message) == messages_.end()))
        return;
    ++passed_;
    next_.take(record);
}

bool RecordFilter::is_chosen_device(const Record& record) {
    const auto states = [&record](const std::string& serial) {
        return !record.request && std::ranges::any_of(serial_keys, [&](std::string_view key) {
            return equal_ignoring_case(record[key], serial);
        });
    };
    bool chosen = devices_.empty();
    for (const auto& selector : devices_) {
        if (!selector.covers(record.device))
            continue;
        chosen = chosen || selector.serial.empty();
        if (!selector.serial.empty() && states(selector.serial))
            known_by_serial_.emplace(record.bus, record.device);
    }
    return chosen || known_by_serial_.contains({record.bus, record.device});
}

} // namespace canvolt
