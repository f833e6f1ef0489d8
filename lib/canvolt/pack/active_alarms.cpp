#include "canvolt/pack/active_alarms.hpp"

#include "canvolt/family/registry.hpp"
#include "canvolt/record/keys.hpp"
#include "canvolt/support/text.hpp"

namespace canvolt {
namespace {

bool is_failed(const SelfCheck& check, const Record& record) {
    const auto* field = record.find(check.key);
    if (field == nullptr || field->kind != Field::Kind::boolean)
        return false;
    return check.kind == (field->count != 0 ? SelfCheck::Kind::is_false : SelfCheck::Kind::is_true);
}

bool is_past_error_limit(const Term& term, const Record& record) {
    return term.is_error() && !term.latches() &&
           std::ranges::any_of(term.thresholds, [&record](const Threshold& threshold) {
               const auto value = record.number(threshold.key);
               return value && threshold.is_crossed_by(*value);
           });
}

} // namespace

std::vector<std::string> active_alarms(const Record& record, const Family& family) {
    std::vector<std::string> names;
    for (const auto& field : record.fields()) {
        if (field.key == Key{keys::alarms} && field.text_size > 0) {
            for (const auto name : split(record.text_of(field), ','))
                names.emplace_back(name);
        } else if (field.key.is_suspect() && field.has_number()) {
            names.emplace_back(field.key.view());
        }
    }
    for (const auto& check : family.traits().self_checks) {
        if (is_failed(check, record))
            names.emplace_back(check.alarm_name.empty() ? check.check : check.alarm_name);
    }
    for (const auto& term : glossary_of(family.name()).terms()) {
        if (is_past_error_limit(term, record) && std::ranges::count(names, term.name) == 0)
            names.push_back(text("{}(by_value)", term.name));
    }
    return names;
}

} // namespace canvolt
