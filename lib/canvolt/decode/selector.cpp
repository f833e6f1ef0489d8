#include "canvolt/decode/selector.hpp"

#include "canvolt/support/error.hpp"

namespace canvolt {
namespace {

constexpr std::string_view declared_kind = "dbc";

/// `dbc:load`, or a bare `dbc` where there is only one.
const Family& declared_family(std::string_view typed, const Families& families) {
    const auto declared = families.of_kind(declared_kind);
    std::vector<std::string> names;
    for (const auto* family : declared) {
        if (equal_ignoring_case(family->name(), typed) ||
            (declared.size() == 1 && equal_ignoring_case(typed, declared_kind)))
            return *family;
        names.emplace_back(family->name());
    }
    if (names.empty())
        fail(Status::usage, "{} needs its file; --dbc load.dbc is the device dbc:load", typed);
    fail(Status::usage, "'{}' is not one of the files that --dbc names; choose from {}", typed, join(names));
}

} // namespace

Selector parse_selector(std::string_view typed, const Families& families) {
    typed = trim(typed);
    const auto mark = std::min(typed.find_first_of(":@"), typed.size());
    if (equal_ignoring_case(typed.substr(0, mark), declared_kind))
        return {&declared_family(typed, families)};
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
    for (const auto& one : typed) {
        const auto declared = families.of_kind(trim(one));
        for (const auto* family : declared)
            selectors.push_back({family});
        if (declared.empty())
            selectors.push_back(parse_selector(one, families));
    }
    return selectors;
}

std::string to_string(const Selector& selector) {
    if (!selector.serial.empty())
        return text("{}@{}", selector.family->name(), selector.serial);
    return to_string(Device{selector.family->name(), selector.address});
}

Notify only_hints_about(std::vector<Selector> selectors, Notify notify) {
    return [selectors = std::move(selectors), notify = std::move(notify)](const Diagnostic& hint) {
        const auto is_named = [&hint](const Selector& one) { return one.family->name() == hint.family; };
        if (selectors.empty() || std::ranges::any_of(selectors, is_named))
            notify(hint);
    };
}

} // namespace canvolt
