#include "canvolt/protocol/change.hpp"

#include "canvolt/support/digits.hpp"
#include "canvolt/support/error.hpp"

namespace canvolt {
namespace {

/// In thousandths of the steps' unit, so that nothing that is typed gets rounded onto a step.
std::int64_t parse_fine(Steps::Unit unit, std::string_view key, std::string_view typed) {
    const bool is_time = unit == Steps::Unit::milliseconds;
    if (typed == "0" || equal_ignoring_case(typed, "off"))
        return 0;
    const auto word = lower(typed);
    std::optional<std::int64_t> fine;
    if (is_time && !word.empty() && !is_digit(word.back())) {
        if (const auto duration = to_duration(typed))
            fine = duration->count();
    } else if (!is_time) {
        const auto suffix = word.ends_with("mv") ? 2U : word.ends_with('v') ? 1U : 0U;
        fine = to_fixed(trim(typed.substr(0, typed.size() - suffix)), suffix == 2 ? 3 : 6);
    }
    if (!fine)
        fail(Status::usage, "{} cannot be '{}'; write it with a decimal point and its unit, as in {}", key,
             typed, is_time ? "500ms or 1.5s" : "3.0V");
    return *fine;
}

} // namespace

Record to_record(const Change& change, std::string_view message) {
    Record record{change.device, message};
    if (!change.serial.empty())
        record.add_text("serial", change.serial);
    record.add_text("setting", change.setting);
    if (change.was)
        record.add_text("was", *change.was);
    else
        record.add_null("was");
    record.add_text("now", change.now);
    for (const auto& field : change.details.fields())
        record.add_copy(change.details, field);
    record.add_boolean("verified", change.verified());
    if (!change.verified())
        record.add_text("reason", change.unverified_because);
    return record;
}

std::optional<std::int64_t> find_setting(const Settings& settings, std::string_view key) {
    const auto found = settings.find(key);
    return found == settings.end() ? std::nullopt : std::optional{found->second};
}

std::int64_t parse_flags(std::string_view key, std::string_view typed, std::span<const Name> flags) {
    std::int64_t mask = 0;
    for (const auto name : split(typed, ',')) {
        const auto found = std::ranges::find(flags, lower(trim(name)), &Name::text);
        if (found == flags.end())
            fail(Status::usage, "{} cannot hold '{}'; to list its values, run set without a key", key, name);
        mask |= 1 << found->place.bit;
    }
    return mask;
}

std::int64_t Steps::parse(std::string_view key, std::string_view typed) const {
    const auto fine = parse_fine(unit, key, typed);
    const auto below = fine / (step * 1000);
    if (fine % (step * 1000) == 0 && ((below >= fewest && below <= most) || (below == 0 && can_be_off)))
        return below;
    if (below >= fewest && below < most && fine > 0)
        fail(Status::refused, "{} cannot be {}; the nearest values are {} and {}", key, typed, show(below),
             show(below + 1));
    fail(Status::refused, "{} cannot be {}; the nearest value is {}, of {} to {}", key, typed,
         show(std::clamp(below, fewest, most)), show(fewest), show(most));
}

std::string Steps::show(std::int64_t count) const {
    if (count == 0 && can_be_off)
        return "off";
    return unit == Unit::milliseconds ? text("{}ms", count * step) : fixed(count * step / 10, 2) + "V";
}

} // namespace canvolt
