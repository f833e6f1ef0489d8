#include "canvolt/view/report/junit.hpp"

#include "canvolt/pack/device_list.hpp"
#include "canvolt/support/digits.hpp"
#include "canvolt/view/report/verdict.hpp"
#include "canvolt/view/xml.hpp"

#include <map>

namespace canvolt {
namespace {

using NamedValues = std::vector<std::pair<std::string, std::string>>;

struct TestCase {
    NamedValues values;
    std::vector<const Finding*> findings;
    /// Why nothing was measured; empty if something was.
    std::string why_skipped;
};

struct TestCounts {
    std::size_t tests = 0;
    std::size_t failures = 0;
    std::size_t errors = 0;
    std::size_t skipped = 0;
};

std::string properties_of(const NamedValues& values) {
    std::string items;
    for (const auto& [name, value] : values)
        items += text(R"(<property name="{}" value="{}"/>)", xml_escaped(name), xml_escaped(value));
    return items.empty() ? "" : text("<properties>{}</properties>", items);
}

/// GitLab shows a case's output, but not its properties.
std::string output_of(const NamedValues& values) {
    std::string lines;
    for (const auto& [name, value] : values)
        lines += xml_escaped(text("{}={}", name, value)) + "\n";
    return lines.empty() ? "" : text("<system-out>{}</system-out>", lines);
}

std::string suite(const Outcome& outcome, TestCounts counts, const std::string& cases) {
    return text(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
        "<testsuite name=\"canvolt {} {}\" tests=\"{}\" failures=\"{}\" errors=\"{}\" skipped=\"{}\">{}\n"
        "{}</testsuite>\n",
        xml_escaped(outcome.subcommand), xml_escaped(outcome.source), counts.tests, counts.failures,
        counts.errors, counts.skipped, properties_of(outcome.tags), cases);
}

std::string test_case(std::string_view name, const std::string& content) {
    return text("  <testcase classname=\"canvolt\" name=\"{}\">{}</testcase>\n", xml_escaped(name), content);
}

std::string failure_of(std::span<const Finding* const> findings) {
    std::string lines;
    for (const auto* finding : findings) {
        lines +=
            text("\n{}{}{}", xml_escaped(finding->reason),
                 finding->serial.empty() ? "" : "; serial " + xml_escaped(finding->serial),
                 finding->time == no_time ? "" : "; at " + fixed(finding->time.time_since_epoch().count(), 6));
    }
    return text("<failure type=\"{}\" message=\"{}\">{}\n</failure>", findings.front()->check,
                xml_escaped(findings.front()->reason), lines);
}

TestCase case_of(const Outcome& outcome, std::size_t index) {
    const auto& device = outcome.devices[index];
    const auto slot = slot_of(outcome, device.device);
    NamedValues values{{"slot", slot ? std::to_string(*slot) : ""},
                       {"serial", device.serial},
                       {"label", device.label},
                       {"firmware", device.firmware}};
    std::erase_if(values, [](const auto& value) { return value.second.empty(); });
    const auto judged = judged_values(outcome, index);
    for (const auto& field : judged.fields())
        values.emplace_back(field.key.view(), judged.value_of(field));
    const bool is_skipped = result_of(outcome, index) == DeviceResult::not_measured;
    return {
        values, {}, is_skipped ? "nothing could be measured: " + reason_of(outcome.assessments[index]) : ""};
}

} // namespace

std::string to_junit(const Outcome& outcome) {
    const auto& devices = outcome.devices;
    std::map<Place, TestCase> cases;
    cases[{}].why_skipped = verdict_of(outcome).cause == "not_measured" ? "nothing could be measured" : "";
    for (std::size_t index = 0; index < devices.size(); ++index)
        cases[{devices[index].bus, devices[index].device}] = case_of(outcome, index);
    for (const auto& finding : outcome.findings)
        cases[{finding.device.family.empty() ? "" : finding.bus, finding.device}].findings.push_back(&finding);

    // GitLab keeps only the first of two cases with one name, so with several buses a name includes its bus.
    const bool has_several_buses = std::ranges::any_of(
        devices, [&](const DeviceInfo& device) { return device.bus != devices.front().bus; });
    std::string content;
    TestCounts counts{cases.size()};
    for (const auto& [place, test] : cases) {
        std::string result;
        if (!test.findings.empty()) {
            ++counts.failures;
            result = failure_of(test.findings);
        } else if (!test.why_skipped.empty()) {
            ++counts.skipped;
            result = text(R"(<skipped message="{}"/>)", xml_escaped(test.why_skipped));
        }
        // A curve's one case is the pack's, since it has no device.
        const auto name = place.second.family.empty() ? "pack"
                          : has_several_buses         ? text("{} {}", place.first, to_string(place.second))
                                                      : to_string(place.second);
        content += test_case(name, result + properties_of(test.values) + output_of(test.values));
    }
    return suite(outcome, counts, content);
}

std::string junit_of_error(const Outcome& outcome, std::string_view error) {
    // GitLab counts an error element only if it has text.
    return suite(outcome, {.tests = 1, .errors = 1},
                 test_case("pack", text(R"(<error message="{0}">{0}</error>)", xml_escaped(error))));
}

} // namespace canvolt
