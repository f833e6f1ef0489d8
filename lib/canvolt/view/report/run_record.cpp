#include "canvolt/view/report/run_record.hpp"

#include "canvolt/record/printer.hpp"
#include "canvolt/support/digits.hpp"
#include "canvolt/view/report/verdict.hpp"

#include <algorithm>
#include <array>
#include <fnmatch.h>
#include <map>

namespace canvolt {
namespace {

constexpr int record_format = 1;

/// The values are JSON already. They keep the digits of their resolution, which a library's doubles would not.
class JsonObject {
public:
    JsonObject& add(std::string_view key, std::string_view json) {
        members_.push_back(text("{}:{}", json_string(key), json));
        return *this;
    }
    /// An empty text is unknown, and so null.
    JsonObject& add_text(std::string_view key, std::string_view value) {
        return add(key, value.empty() ? "null" : json_string(value));
    }
    JsonObject& add_array(std::string_view key, const std::vector<std::string>& items) {
        return add(key, text("[{}]", join(items, ",")));
    }
    JsonObject& add_time(std::string_view key, Time time) {
        return add(key, fixed(time.time_since_epoch().count(), 6));
    }
    [[nodiscard]] std::string json() const { return text("{{{}}}", join(members_, ",")); }

private:
    std::vector<std::string> members_;
};

/// For `health`, which judges one figure, or one for each cell, and not a series of readings.
std::optional<LimitRange> range_in(const Record& values, const std::string& key) {
    const auto every_cell = key.find("_N_");
    const auto pattern =
        every_cell == std::string::npos ? key : std::string{key}.replace(every_cell, 3, "_[0-9]*_");
    std::optional<LimitRange> range;
    for (const auto& field : values.fields()) {
        if (!field.has_number() ||
            ::fnmatch(pattern.c_str(), std::string{field.key.view()}.c_str(), FNM_CASEFOLD) != 0)
            continue;
        const auto value = field.number();
        range = range.value_or(LimitRange{key, value, value});
        range->lowest = std::is_lt(compare(value, range->lowest)) ? value : range->lowest;
        range->highest = std::is_gt(compare(value, range->highest)) ? value : range->highest;
    }
    return range;
}

std::optional<LimitRange> range_of(const Outcome& outcome, std::size_t index, const Record& values,
                                   const std::string& key) {
    if (index < outcome.ranges.size()) {
        if (const auto found = std::ranges::find(outcome.ranges[index], key, &LimitRange::key);
            found != outcome.ranges[index].end())
            return *found;
    }
    return index < outcome.assessments.size() ? range_in(values, key) : std::nullopt;
}

std::string limits_json(const Outcome& outcome, std::size_t index, const Record& values) {
    // Of two bounds on one side, as from a rack file and the command line, the stricter one decides.
    std::map<std::string, std::array<const Limit*, 2>> bounds;
    for (const auto* limit : outcome.criteria.limits_of(outcome.devices[index].device)) {
        auto*& bound = bounds[limit->key].at(limit->is_maximum ? 1 : 0);
        bound = bound == nullptr || limit->is_broken_by(bound->bound) ? limit : bound;
    }
    JsonObject limits;
    for (const auto& [key, sides] : bounds) {
        JsonObject entry;
        for (const auto* limit : sides) {
            if (limit != nullptr)
                entry.add(limit->is_maximum ? "max" : "min", to_string(limit->bound));
        }
        const auto range = range_of(outcome, index, values, key);
        entry.add("lowest", range ? to_string(range->lowest) : "null");
        limits.add(key, entry.add("highest", range ? to_string(range->highest) : "null").json());
    }
    return limits.json();
}

std::string device_json(const Outcome& outcome, std::size_t index) {
    const auto& device = outcome.devices[index];
    const auto values = judged_values(outcome, index);
    JsonObject entry;
    entry.add_text("device", device.name()).add_text("bus", device.bus);
    if (const auto slot = slot_of(outcome, device.device))
        entry.add("slot", std::to_string(*slot));
    return entry.add_text("serial", device.serial)
        .add_text("label", device.label)
        .add_text("firmware", device.firmware)
        .add("passed", result_of(outcome, index) == DeviceResult::pass ? "true" : "false")
        .add("values", json_of_fields(values))
        .add("limits", limits_json(outcome, index, values))
        .json();
}

std::string run_json(const Outcome& outcome, Time end, Verdict verdict, std::string_view error) {
    constexpr std::array kinds{"pass", "fail", "error"};
    JsonObject tags;
    for (const auto& [key, value] : outcome.tags)
        tags.add(key, json_string(value));
    std::vector<std::string> devices;
    std::vector<std::string> findings;
    std::vector<std::string> changes;
    for (std::size_t index = 0; error.empty() && index < outcome.devices.size(); ++index)
        devices.push_back(device_json(outcome, index));
    for (const auto& finding : outcome.findings)
        findings.push_back(to_json(to_record(finding)));
    for (const auto& change : outcome.changes)
        changes.push_back(to_json(change));
    return JsonObject{}
        .add("format", std::to_string(record_format))
        .add_text("version", outcome.version)
        .add_text("command", outcome.subcommand)
        .add_text("source", outcome.source)
        .add_time("start", outcome.written)
        .add_time("end", end)
        .add("tags", tags.json())
        .add_text("outcome", kinds.at(static_cast<std::size_t>(verdict.kind)))
        .add_text("cause", verdict.cause)
        .add_text("error", error)
        .add_text("not_seen", outcome.not_seen)
        .add_array("devices", devices)
        .add_array("findings", findings)
        .add_array("changes", changes)
        .json();
}

} // namespace

std::string to_run_record(const Outcome& outcome, Time end) {
    return run_json(outcome, end, verdict_of(outcome), {});
}

std::string run_record_of_error(const Outcome& outcome, Time end, std::string_view cause,
                                std::string_view error) {
    return run_json(outcome, end, {Verdict::Kind::error, cause}, error);
}

} // namespace canvolt
