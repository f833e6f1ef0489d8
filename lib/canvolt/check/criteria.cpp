#include "canvolt/check/criteria.hpp"

#include "canvolt/support/error.hpp"

namespace canvolt {

Limit parse_limit(std::string_view typed, bool is_maximum) {
    const auto [key, after] = cut(typed, '=');
    auto digits = trim(after.value_or(""));
    if (const auto unit = key.substr(key.rfind('_') + 1); digits.ends_with(unit))
        digits.remove_suffix(unit.size());
    const auto bound = to_decimal(trim(digits));
    if (trim(key).empty() || !bound)
        fail(Status::usage,
             "'{}' is no limit; write KEY=NUMBER in the key's own unit, with a decimal point: "
             "cell_spread_V=0.05",
             typed);
    return {std::string{trim(key)}, *bound, is_maximum,
            text("at {} {}", is_maximum ? "most" : "least", digits)};
}

Record to_record(const Finding& finding) {
    Record record{finding.device, "finding"};
    record.time = finding.time;
    record.bus = finding.bus;
    record.add_text("check", finding.check);
    if (!finding.serial.empty())
        record.add_text("serial", finding.serial);
    for (const auto& field : finding.details.fields())
        record.add_copy(finding.details, field);
    record.add_text("reason", finding.reason);
    return record;
}

} // namespace canvolt
