#include "canvolt/view/report/run_record.hpp"

#include "canvolt/record/printer.hpp"
#include "canvolt/support/digits.hpp"
#include "canvolt/view/report/verdict.hpp"

#include <array>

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

std::string device_json(const Outcome& outcome, std::size_t index) {
    const auto& device = outcome.devices[index];
    JsonObject entry;
    entry.add_text("device", device.name()).add_text("bus", device.bus);
    if (const auto slot = slot_of(outcome, device.device))
        entry.add("slot", std::to_string(*slot));
    return entry.add_text("serial", device.serial)
        .add_text("label", device.label)
        .add_text("firmware", device.firmware)
        .add("passed", result_of(outcome, index) == DeviceResult::pass ? "true" : "false")
        .add("values", json_of_fields(judged_values(outcome, index)))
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
