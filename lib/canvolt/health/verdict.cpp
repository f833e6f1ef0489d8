#include "canvolt/health/verdict.hpp"

#include "canvolt/support/text.hpp"

#include <utility>

namespace canvolt::health {
namespace {

/// `cell_17_esr_mohm` as `cell_` and `esr_mohm`, with `17` between them.
struct KeyParts {
    std::string_view part;
    std::string_view number;
    std::string_view figure;
};

KeyParts parts_of(std::string_view key) {
    for (const std::string_view part : {"cell_", "section_"}) {
        const auto [number, figure] = cut(key.substr(std::min(part.size(), key.size())), '_');
        if (key.starts_with(part) && figure && (number == "n" || to_unsigned(number)))
            return {part, number, *figure};
    }
    return {{}, {}, key};
}

bool applies_to(const KeyParts& limited, const Key& key) {
    const auto name = lower(key.view());
    const auto parts = parts_of(name);
    return limited.part == parts.part && limited.figure == parts.figure &&
           (limited.number == "n" || limited.number == parts.number);
}

class LimitJudge {
public:
    LimitJudge(const Assessment& assessment, const Record& record, const Limit& limit)
        : assessment_{assessment}, record_{record}, limit_{limit} {}

    void judge(std::vector<Finding>& findings) const {
        const auto key = lower(limit_.key);
        bool is_there = false;
        bool has_null = false;
        for (const auto& field : record_.fields()) {
            if (!applies_to(parts_of(key), field.key))
                continue;
            is_there = true;
            if (field.kind != Field::Kind::null)
                judge_value(field, findings);
            else if (!std::exchange(has_null, true))
                findings.push_back(
                    finding("no_data", field.key.view(), {}, "was not measured: " + reason_for(field.key)));
        }
        if (!is_there)
            findings.push_back(finding("no_data", limit_.key, {},
                                       key.ends_with("_pct") && !assessment_.wear
                                           ? "needs --baseline"
                                           : "is no figure of this device"));
    }

private:
    [[nodiscard]] std::string reason_for(const Key& key) const {
        const auto name = key.view();
        for (const auto& [quantity, figures] : figures_of(assessment_)) {
            const bool is_its_list = name == (figures == &assessment_.drift ? "leaking_cells" : "weak_cells");
            if (!figures->whole &&
                (is_its_list || (key.unit() == quantity.unit && contains(name, quantity.stem))))
                return figures->reason;
        }
        return assessment_.part_count == 0 ? "there are no cells or taps"
                                           : "the readings are too few, too coarse or too noisy";
    }

    [[nodiscard]] bool breaks_limit(Decimal value) const {
        const auto order = compare(value, limit_.bound);
        return limit_.is_maximum ? std::is_gt(order) : std::is_lt(order);
    }

    void judge_value(const Field& field, std::vector<Finding>& findings) const {
        const auto key = field.key.view();
        if (field.is_list()) {
            const auto names = record_.text_of(field);
            const Decimal count{names.empty() ? 0 : std::ranges::count(names, ',') + 1};
            const bool allows_none = limit_.is_maximum && limit_.bound.count == 0;
            if (breaks_limit(count))
                findings.push_back(finding(
                    "limit", key, count,
                    allows_none ? text("names {}, and must name none", names)
                                : text("names {} ({}), and must name {}", count.count, names, limit_.words)));
            return;
        }
        const auto value = field.number();
        const auto error = record_.number(text("{}_error_{}", field.key.stem(), field.key.unit()));
        const auto margin = error ? error->count : 0;
        const auto shown = error ? text("{} +/- {}", to_string(value), to_string(*error)) : to_string(value);
        if (breaks_limit(value))
            findings.push_back(
                finding("limit", key, value, text("was {}, and must be {}", shown, limit_.words)));
        else if (breaks_limit({value.count + (limit_.is_maximum ? margin : -margin), value.decimals}))
            findings.push_back(finding("uncertain", key, value,
                                       text("was {}, which does not prove it {}", shown, limit_.words)));
    }

    [[nodiscard]] Finding finding(std::string_view check, std::string_view key, std::optional<Decimal> value,
                                  const std::string& words) const {
        const auto& device = assessment_.device;
        Finding found{device.bus, device.device, check, text("{} {}", key, words), record_.time, device.serial};
        found.details.add_text("key", key);
        if (value)
            found.details.add_number("value", *value);
        else
            found.details.add_null("value");
        found.details.add_number("limit", limit_.bound);
        return found;
    }

    const Assessment& assessment_;
    const Record& record_;
    const Limit& limit_;
};

} // namespace

bool is_health_key(std::string_view key) {
    const auto name = lower(key);
    const auto figure = parts_of(name).figure;
    const auto is_of = [figure](const Quantity& quantity) {
        return text("{}_", figure).starts_with(text("{}_", quantity.stem));
    };
    using namespace quantities;
    return std::ranges::any_of(
               std::array{capacitance, esr, resistance, drift, charge_in, charge_out, energy_in, energy_out},
               is_of) ||
           figure == "weak_cells" || figure == "leaking_cells";
}

std::vector<Limit> end_of_life(std::span<const Limit> stated) {
    std::vector<Limit> limits{parse_limit("capacitance_pct=80", false), parse_limit("esr_pct=200", true)};
    std::erase_if(limits, [stated](const Limit& usual) {
        return std::ranges::any_of(stated, [&usual](const Limit& own) {
            return equal_ignoring_case(own.key, usual.key) && own.is_maximum == usual.is_maximum;
        });
    });
    return limits;
}

std::vector<Finding> judge(const Assessment& assessment, std::span<const Limit> limits) {
    std::vector<Finding> findings;
    const auto record = limits.empty() ? Record{} : to_record(assessment, Detail::all_parts);
    for (const auto& limit : limits)
        LimitJudge{assessment, record, limit}.judge(findings);
    return findings;
}

} // namespace canvolt::health
