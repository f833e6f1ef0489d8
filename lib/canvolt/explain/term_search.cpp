#include "canvolt/explain/term_search.hpp"

#include "canvolt/explain/typed_values.hpp"
#include "canvolt/protocol/option_values.hpp"
#include "canvolt/support/error.hpp"
#include "canvolt/support/near_names.hpp"

namespace canvolt {
namespace {

/// The frames of one device, and of one part under it if the family has such.
std::vector<BlankFrame> typical_blank_frames(const Family& family) {
    const auto& traits = family.traits();
    auto blanks = family.blank_frames(traits.address.size() == 1 ? Address{1} : Address{1, 1});
    if (traits.nested)
        std::ranges::move(family.blank_frames(Address{1}), std::inserter(blanks, blanks.begin()));
    return blanks;
}

bool is_typed_as(const Term& term, std::string_view typed) {
    const auto words = split(term.name, '_');
    const auto canonical = canonical_key(typed);
    auto typed_words = split(canonical, '-');
    if (term.kind == Term::Kind::key && typed_words.size() > 1 && typed_words.front() == "suspect")
        typed_words.erase(typed_words.begin());
    constexpr std::array<std::string_view, 9> units{"V", "A", "Ah", "C", "F", "pct", "ms", "kohm", "bps"};
    const auto lacks_unit =
        typed_words.size() + 1 == words.size() && std::ranges::count(units, words.back()) > 0;
    return std::ranges::equal(std::span{words}.first(words.size() - (lacks_unit ? 1 : 0)), typed_words,
                              [](std::string_view word, std::string_view typed_word) {
                                  return equal_ignoring_case(word, typed_word) ||
                                         Glossary::stands_for(word, typed_word);
                              });
}

} // namespace

std::vector<TermEntry> entries_of(const Family& family) {
    const auto& glossary = glossary_of(family.name());
    std::map<const Term*, std::vector<std::string>> related;
    const auto relate = [&related](const Term* term, const Term* other) {
        if (term != nullptr && other != nullptr && std::ranges::count(related[term], other->name) == 0)
            related[term].emplace_back(other->name);
    };
    for (const auto& blank : typical_blank_frames(family)) {
        const auto* message = glossary.find(Term::Kind::message, blank.message->name);
        for (const auto& signal : blank.signals) {
            const auto* key = glossary.find(Term::Kind::key, signal.key.view());
            relate(message, key);
            relate(key, message);
            for (const auto& flag : signal.key.view() == "alarms" ? signal.names : std::span<const Name>{})
                relate(glossary.find_alarm(flag.text), message);
        }
    }
    std::vector<TermEntry> entries;
    for (const auto& term : glossary.terms())
        entries.push_back({family.name(), &term, related[&term]});
    return entries;
}

std::vector<TermEntry> find_entries(std::span<const Family* const> families, std::string_view name) {
    // As it is copied from a record, or from monitor: `alarms=warning`, `over_voltage(by_value)`.
    name = name.substr(name.starts_with("alarms=") ? name.find('=') + 1 : 0);
    name = name.substr(0, name.find("(by_value)"));
    std::vector<TermEntry> found;
    std::vector<std::string> names;
    for (const auto* family : families) {
        for (auto& entry : entries_of(*family)) {
            if (std::ranges::count(names, entry.term->name) == 0)
                names.emplace_back(entry.term->name);
            if (is_typed_as(*entry.term, name))
                found.push_back(std::move(entry));
        }
    }
    if (!found.empty())
        return found;
    const auto near = near_names(name, names);
    const auto family = families.size() == 1 ? families.front()->name() : "FAMILY";
    fail(Status::usage, "{} alarm, key or message '{}'; {}",
         families.size() == 1 ? text("{} has no", family) : "no family has an", printable(name),
         near.empty() ? text("canvolt explain {} lists them", family)
                      : text("did you mean {}?", join(near, " or ")));
}

std::string threshold_text(const Term& alarm) {
    std::vector<std::string> bounds;
    std::vector<std::string> sentences;
    for (const auto& threshold : alarm.thresholds) {
        bounds.push_back(to_string(threshold));
        if (!threshold.setting.empty())
            sentences.push_back(
                text("That is the default, which canvolt set changes with {}.", threshold.setting));
        if (!threshold.vendor_parameter.empty())
            sentences.push_back(
                text("That is the default, which the vendor's tool changes with the parameter {}.",
                     threshold.vendor_parameter));
    }
    if (!bounds.empty())
        sentences.insert(sentences.begin(), join(bounds, ", or ") + ".");
    if (!alarm.condition.empty())
        sentences.emplace_back(alarm.condition);
    return join(sentences, " ");
}

} // namespace canvolt
