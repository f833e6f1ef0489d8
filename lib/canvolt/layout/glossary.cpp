#include "canvolt/layout/glossary.hpp"

#include "canvolt/support/text.hpp"

#include <algorithm>

namespace canvolt {
namespace {

/// Whether `name` is `general` with numbers in place of `N` and `M`.
bool is_instance(std::string_view general, std::string_view name) {
    const auto general_words = split(general, '_');
    const auto words = split(name, '_');
    return std::ranges::equal(general_words, words, [](std::string_view wanted, std::string_view word) {
        return wanted == word || Glossary::stands_for(wanted, word);
    });
}

Term& add_threshold(Term& term, std::string_view key, Threshold::Direction direction, std::string_view bound) {
    const auto decimals = static_cast<int>(cut(bound, '.').after.value_or("").size());
    term.thresholds.push_back({key, direction, {to_fixed(bound, decimals).value(), decimals}});
    return term;
}

} // namespace

bool Threshold::is_crossed_by(Decimal value) const {
    const auto order = compare(value, bound);
    if (std::is_eq(order))
        return direction == Direction::at_or_above || direction == Direction::at_or_below;
    return std::is_gt(order) == is_upper();
}

std::string to_string(const Threshold& threshold) {
    static constexpr std::array<std::array<char, 12>, 4> words{
        {{"above"}, {"at or above"}, {"below"}, {"at or below"}}};
    return text("{} {} {}", threshold.key, words.at(static_cast<std::size_t>(threshold.direction)).data(),
                to_string(threshold.bound));
}

std::string_view to_string(Term::Kind kind) {
    return kind == Term::Kind::alarm ? "alarm" : kind == Term::Kind::key ? "key" : "message";
}

Term& Term::above(std::string_view key, std::string_view bound) {
    return add_threshold(*this, key, Threshold::Direction::above, bound);
}

Term& Term::at_or_above(std::string_view key, std::string_view bound) {
    return add_threshold(*this, key, Threshold::Direction::at_or_above, bound);
}

Term& Term::below(std::string_view key, std::string_view bound) {
    return add_threshold(*this, key, Threshold::Direction::below, bound);
}

Term& Term::at_or_below(std::string_view key, std::string_view bound) {
    return add_threshold(*this, key, Threshold::Direction::at_or_below, bound);
}

Term& Term::moved_by_setting(std::string_view setting) {
    thresholds.back().setting = setting;
    return *this;
}

Term& Term::moved_by_parameter(std::string_view parameter) {
    thresholds.back().vendor_parameter = parameter;
    return *this;
}

Term& Term::with_condition(std::string_view sentences) {
    condition = sentences;
    return *this;
}

Term& Term::with_remedy(std::string_view sentences) {
    remedy = sentences;
    return *this;
}

Term& Term::summarised_by(std::string_view flag) {
    summary = flag;
    return *this;
}

bool Glossary::stands_for(std::string_view general, std::string_view word) {
    // A voltage whose scale is not known yet is given in counts.
    return general == "V" ? word == "counts" : (general == "N" || general == "M") && to_unsigned(word);
}

const Term* Glossary::find(Term::Kind kind, std::string_view name) const {
    for (const auto& term : terms_) {
        if (term.kind == kind && term.name == name)
            return &term;
    }
    for (const auto& term : terms_) {
        if (term.kind == kind && is_instance(term.name, name))
            return &term;
    }
    return nullptr;
}

std::vector<const Term*> Glossary::causes_of(std::string_view flag) const {
    std::vector<const Term*> causes;
    for (const auto& term : terms_) {
        if (!term.summary.empty() && term.summary == flag)
            causes.push_back(&term);
    }
    return causes;
}

Term& Glossary::alarm(std::string_view name, std::string_view section, std::string_view meaning) {
    return add(Term::Kind::alarm, name, section, meaning);
}

Term& Glossary::warning(std::string_view name, std::string_view section, std::string_view meaning) {
    auto& term = alarm(name, section, meaning);
    term.severity = Term::Severity::warning;
    return term;
}

Term& Glossary::error(std::string_view name, std::string_view section, std::string_view meaning) {
    auto& term = alarm(name, section, meaning);
    term.severity = Term::Severity::error;
    return term;
}

Term& Glossary::latch(std::string_view name, std::string_view original, std::string_view section,
                      std::string_view meaning) {
    const auto& remembered = *find_alarm(original);
    auto& term = alarm(name, section, meaning);
    term.severity = remembered.severity;
    term.thresholds = remembered.thresholds;
    term.latch_of = original;
    return term;
}

void Glossary::key(std::string_view name, std::string_view section, std::string_view meaning) {
    add(Term::Kind::key, name, section, meaning);
}

void Glossary::message(std::string_view name, std::string_view section, std::string_view meaning) {
    add(Term::Kind::message, name, section, meaning);
}

void Glossary::add_derived_cell_keys() {
    add_derived_key("cell_max_V", "The highest cell voltage. canvolt works it out from the cells.");
    add_derived_key("cell_min_V", "The lowest cell voltage. canvolt works it out from the cells.");
    add_derived_key("cell_spread_V", "The highest cell voltage less the lowest. canvolt works it out.");
}

void Glossary::add_derived_tap_keys() {
    add_derived_key("tap_max_V",
                    "The highest voltage between two neighbouring taps. canvolt works it out from the taps.");
    add_derived_key("tap_min_V",
                    "The lowest voltage between two neighbouring taps. canvolt works it out from the taps.");
    add_derived_key("tap_spread_V", "tap_max_V less tap_min_V. canvolt works it out.");
}

void Glossary::add_derived_key(std::string_view name, std::string_view meaning) {
    if (find(Term::Kind::key, name) == nullptr)
        key(name, "", meaning);
}

Term& Glossary::add(Term::Kind kind, std::string_view name, std::string_view section,
                    std::string_view meaning) {
    return terms_.emplace_back(Term{.kind = kind, .name = name, .section = section, .meaning = meaning});
}

} // namespace canvolt
