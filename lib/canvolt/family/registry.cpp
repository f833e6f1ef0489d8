#include "canvolt/family/registry.hpp"

#include "canvolt/support/error.hpp"

// The registry: one line a family, named as its folder is.
#define CANVOLT_FAMILIES(FAMILY)                                                                               \
    FAMILY(maxwell)                                                                                            \
    FAMILY(ioxus)                                                                                              \
    FAMILY(sech)                                                                                               \
    FAMILY(millswood)                                                                                          \
    FAMILY(valence)                                                                                            \
    FAMILY(brusa)

#define CANVOLT_DECLARE(folder)                                                                                \
    namespace canvolt::folder {                                                                                \
    std::unique_ptr<Family> make_family();                                                                     \
    const Glossary& glossary();                                                                                \
    }
CANVOLT_FAMILIES(CANVOLT_DECLARE)

namespace canvolt {
namespace {

#define CANVOLT_FACTORY(folder) &folder::make_family,
constexpr std::array factories{CANVOLT_FAMILIES(CANVOLT_FACTORY)};
static_assert(factories.size() <= Families::capacity);

void apply_option(Family& family, std::string_view option) {
    const auto [typed, value] = cut(option, '=');
    const auto key = canonical_key(typed);
    std::vector<std::string> known;
    for (const auto& help : family.traits().options) {
        if (help.key != key) {
            known.emplace_back(help.key);
            continue;
        }
        if (!help.values.empty() && !value)
            fail(Status::usage, "-f {},{} needs a value: {}", family.name(), key, help.values);
        return family.set_option(key, trim(value.value_or("")));
    }
    fail(Status::usage, "{} has no option '{}'; it has {}", family.name(), typed,
         known.empty() ? "none" : join(known));
}

} // namespace

std::vector<std::unique_ptr<Family>> make_families() {
    std::vector<std::unique_ptr<Family>> families;
    families.reserve(factories.size());
    for (const auto make : factories)
        families.push_back(make());
    return families;
}

const Glossary& glossary_of(std::string_view family) {
#define CANVOLT_GLOSSARY(folder)                                                                               \
    if (family == #folder)                                                                                     \
        return folder::glossary();
    CANVOLT_FAMILIES(CANVOLT_GLOSSARY)
    static const Glossary none;
    return none;
}

Families::Families(const std::vector<std::string>& choices, std::vector<std::unique_ptr<Family>> declared)
    : all_{make_families()}, stated_{!choices.empty()} {
    std::ranges::move(declared, std::back_inserter(all_));
    std::set<const Family*> chosen;
    for (const auto& choice : choices) {
        if (!of_kind(trim(choice)).empty())
            continue;
        const auto parts = split(choice, ',');
        auto& family = named(trim(parts.front()));
        chosen.insert(&family);
        for (const auto option : std::span{parts}.subspan(1))
            apply_option(family, option);
    }
    for (const auto& family : all_) {
        family->check_options();
        if (!stated_ || family->traits().declared || chosen.contains(family.get()))
            in_use_.push_back(family.get());
    }
}

bool Families::is_in_use(const Family& family) const {
    return std::ranges::find(in_use_, &family) != in_use_.end();
}

Family& Families::named(std::string_view name) const {
    for (const auto& family : all_) {
        if (equal_ignoring_case(family->name(), name))
            return *family;
    }
    std::vector<std::string> names;
    for (const auto& family : all_)
        names.emplace_back(family->name());
    fail(Status::usage, "'{}' is not a family; choose from {}", name, join(names));
}

std::vector<const Family*> Families::of_kind(std::string_view kind) const {
    std::vector<const Family*> found;
    for (const auto& family : all_) {
        if (family->traits().declared && equal_ignoring_case(cut(family->name(), ':').before, kind))
            found.push_back(family.get());
    }
    return found;
}

} // namespace canvolt
