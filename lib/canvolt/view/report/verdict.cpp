#include "canvolt/view/report/verdict.hpp"

#include "canvolt/record/keys.hpp"

#include <algorithm>
#include <array>

namespace canvolt {
namespace {

constexpr std::array<std::string_view, 4> station_faults{"stopped", "incomplete", "bus_error", "clock_step"};
/// Findings that rest on frames that did not come. If the station has lost frames, they prove nothing.
constexpr std::array<std::string_view, 5> absences{"missing", "count", "silent", "no_data", "timeout"};

bool is_station_fault(const Finding& finding) {
    return finding.is_usage_error || std::ranges::count(station_faults, finding.check) > 0;
}

bool is_absence(const Finding& finding) {
    return std::ranges::count(absences, finding.check) > 0;
}

/// Whether a finding about the bus, a string or a BMS leaves the device unproven. That another device is
/// missing or has come in addition says nothing about this one.
bool reaches(const Finding& finding, const DeviceInfo& device) {
    if (finding.check == "count" || finding.check == "missing")
        return false;
    return finding.device.family.empty() ||
           ((finding.bus.empty() || finding.bus == device.bus) &&
            finding.device.family == device.device.family && finding.device.address.covers(device.address()));
}

} // namespace

bool has_no_figure(const health::Assessment& assessment) {
    const auto& flow = assessment.throughput;
    const bool has_flowed = flow && (flow->charge_in.whole.value_or(health::Estimate{}).is_significant() ||
                                     flow->charge_out.whole.value_or(health::Estimate{}).is_significant());
    return !has_flowed && !assessment.discharge.has_figure() && !assessment.resistance.whole &&
           !assessment.drift.whole;
}

Verdict verdict_of(const Outcome& outcome) {
    constexpr auto error = Verdict::Kind::error;
    const auto& findings = outcome.findings;
    if (findings.empty()) {
        const bool is_blank =
            !outcome.assessments.empty() && std::ranges::all_of(outcome.assessments, has_no_figure);
        return is_blank ? Verdict{error, "not_measured"} : Verdict{};
    }
    const auto proven = std::ranges::find_if(
        findings, [](const Finding& finding) { return !is_station_fault(finding) && !is_absence(finding); });
    if (proven != findings.end())
        return {Verdict::Kind::fail, proven->check};
    if (const auto fault = std::ranges::find_if(findings, is_station_fault); fault != findings.end())
        return {error, fault->is_usage_error ? "usage" : fault->check};
    return outcome.devices.empty() ? Verdict{error, "no_answer"}
                                   : Verdict{Verdict::Kind::fail, findings.front().check};
}

DeviceResult result_of(const Outcome& outcome, std::size_t index) {
    const auto& device = outcome.devices.at(index);
    auto result = DeviceResult::pass;
    for (const auto& finding : outcome.findings) {
        if (finding.bus == device.bus && finding.device == device.device)
            return DeviceResult::fail;
        result = reaches(finding, device) ? DeviceResult::unproven : result;
    }
    const bool is_blank = index < outcome.assessments.size() && has_no_figure(outcome.assessments[index]);
    return is_blank ? DeviceResult::not_measured : result;
}

Record judged_values(const Outcome& outcome, std::size_t index) {
    Record values;
    const auto add = [&values](const Record& more) {
        const auto earlier = values;
        for (const auto& field : more.fields()) {
            if (const auto key = field.key.view(); key != keys::serial && key != keys::label &&
                                                   key != keys::firmware && earlier.find(key) == nullptr)
                values.add_copy(more, field);
        }
    };
    if (index < outcome.assessments.size())
        add(to_record(outcome.assessments[index], health::Detail::all_parts));
    if (index < outcome.readings.size())
        add(outcome.readings[index]);
    return values;
}

std::optional<std::size_t> slot_of(const Outcome& outcome, const Device& device) {
    const auto slot = std::ranges::find(outcome.slots, device);
    if (slot == outcome.slots.end())
        return std::nullopt;
    return static_cast<std::size_t>(slot - outcome.slots.begin()) + 1;
}

} // namespace canvolt
