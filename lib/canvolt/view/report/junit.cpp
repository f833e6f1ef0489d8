#include "canvolt/view/report/junit.hpp"

#include "canvolt/support/digits.hpp"
#include "canvolt/view/xml.hpp"

namespace canvolt {
namespace {

std::string suite(std::string_view name, std::size_t tests, std::size_t failures, std::size_t errors,
                  const std::string& cases) {
    return text("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
                "<testsuite name=\"canvolt {}\" tests=\"{}\" failures=\"{}\" errors=\"{}\">\n{}</testsuite>\n",
                xml_escaped(name), tests, failures, errors, cases);
}

std::string test_case(std::string_view name, const std::string& content) {
    return text("  <testcase classname=\"canvolt\" name=\"{}\">{}</testcase>\n", xml_escaped(name), content);
}

} // namespace

std::string to_junit(std::string_view source, std::span<const DeviceInfo> devices,
                     std::span<const Finding> findings, std::string_view subcommand) {
    std::map<std::pair<std::string_view, Device>, std::vector<const Finding*>> cases{{{}, {}}};
    for (const auto& device : devices)
        cases[{device.bus, device.device}];
    for (const auto& finding : findings)
        cases[{finding.device.family.empty() ? "" : finding.bus, finding.device}].push_back(&finding);

    // GitLab keeps only the first of two cases with one name. On one bus the names need no more.
    const bool has_several_buses = std::ranges::any_of(
        devices, [&](const DeviceInfo& device) { return device.bus != devices.front().bus; });
    std::string content;
    std::size_t failures = 0;
    for (const auto& [place, its_findings] : cases) {
        std::string lines;
        for (const auto* finding : its_findings) {
            lines += text(
                "\n{}{}{}", xml_escaped(finding->reason),
                finding->serial.empty() ? "" : "; serial " + xml_escaped(finding->serial),
                finding->time == no_time ? "" : "; at " + fixed(finding->time.time_since_epoch().count(), 6));
        }
        failures += lines.empty() ? 0U : 1U;
        const auto name = place.second.family.empty() ? "pack"
                          : has_several_buses         ? text("{} {}", place.first, to_string(place.second))
                                                      : to_string(place.second);
        content += test_case(name, lines.empty() ? ""
                                                 : text("<failure type=\"{}\" message=\"{}\">{}\n</failure>",
                                                        its_findings.front()->check,
                                                        xml_escaped(its_findings.front()->reason), lines));
    }
    return suite(text("{} {}", subcommand, source), cases.size(), failures, 0, content);
}

std::string junit_of_error(std::string_view source, std::string_view error, std::string_view subcommand) {
    return suite(text("{} {}", subcommand, source), 1, 0, 1,
                 test_case("pack", text("<error message=\"{}\"/>", xml_escaped(error))));
}

} // namespace canvolt
