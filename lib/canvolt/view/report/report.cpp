#include "canvolt/view/report/report_parts.hpp"

#include "canvolt/support/text.hpp"
#include "canvolt/view/report/verdict.hpp"

namespace canvolt {
namespace html {
namespace {

/// Figures that were held against no limit have not passed anything.
bool only_measures(const Outcome& outcome) {
    return outcome.subcommand == "health" && outcome.criteria.limits.empty();
}

Html banner(std::string_view opening, std::string_view verdict, const std::string& words) {
    return element(opening, element("h1", verdict) + element("p", words));
}

/// What the verdict's own line must not leave out, since no limit need have caught it.
std::string remarks_on(const Outcome& outcome) {
    const auto count = [&outcome](auto has_it) {
        return static_cast<std::uint64_t>(std::ranges::count_if(outcome.assessments, has_it));
    };
    const auto weak = count([](const health::Assessment& one) { return one.weak && !one.weak->empty(); });
    const auto leaking =
        count([](const health::Assessment& one) { return one.leaking && !one.leaking->empty(); });
    const auto blank = count(has_no_figure);
    std::string words;
    for (const auto& [what, modules] :
         {std::pair{"Weak cells", weak}, {"Leaking cells", leaking}, {"Nothing could be measured", blank}})
        words += modules > 0 ? text(" {} in {}.", what, counted(modules, "module")) : "";
    return words;
}

Html banner_of(const Outcome& outcome) {
    const auto devices = counted(outcome.devices.size(), "device");
    if (!outcome.findings.empty())
        return banner(
            R"(header class="fail")", "FAIL",
            text("{}, {}.{}", devices, counted(outcome.findings.size(), "finding"), remarks_on(outcome)));
    if (only_measures(outcome))
        return banner("header", "NO LIMITS SET", text("{}, no finding.{}", devices, remarks_on(outcome)));
    return banner(R"(header class="pass")", "PASS", text("{}, no finding.{}", devices, remarks_on(outcome)));
}

std::string demands_of(const Criteria& criteria) {
    std::vector<std::string> demands;
    for (const auto& limit : criteria.limits)
        demands.push_back(text("{} {}", limit.key, limit.words));
    if (criteria.count)
        demands.push_back(counted(*criteria.count, "device"));
    if (!criteria.firmware.empty())
        demands.push_back("firmware " + criteria.firmware);
    if (criteria.silence)
        demands.push_back("silence at most " + to_string(*criteria.silence));
    return demands.empty() ? "none" : join(demands, "; ");
}

Html facts_of(const Outcome& outcome, bool has_verdict) {
    const bool is_simulated = outcome.source == "sim" || outcome.source.starts_with("sim:");
    std::vector<std::pair<std::string, std::string>> facts{
        {"Source", outcome.source + (is_simulated ? " (simulated: no real device was measured)" : "")}};
    facts.insert(facts.end(), outcome.tags.begin(), outcome.tags.end());
    if (outcome.first != no_time)
        facts.emplace_back("Data from", to_words(outcome.first, outcome.last));
    facts.insert(facts.end(), outcome.conditions.begin(), outcome.conditions.end());
    std::vector<std::string> named;
    for (const auto& selector : outcome.criteria.devices)
        named.push_back(to_string(selector));
    if (!named.empty())
        facts.emplace_back("Asked for", join(named));
    if (has_verdict)
        facts.emplace_back("Limits", demands_of(outcome.criteria));
    if (!outcome.not_seen.empty())
        facts.emplace_back("Not seen", outcome.not_seen);
    if (!outcome.criteria.ignored_alarms.empty())
        facts.emplace_back("Ignored alarms", join(outcome.criteria.ignored_alarms));
    facts.emplace_back(
        "Written", text("{} by canvolt {} {}", to_words(outcome.written), outcome.version, outcome.subcommand));
    return fact_table(facts);
}

Html findings_of(const Outcome& outcome) {
    std::vector<Row> rows;
    for (const auto& finding : outcome.findings)
        rows.push_back({finding.device.family.empty() ? "all" : name_in(outcome, finding.bus, finding.device),
                        finding.serial, finding.check,
                        element(R"(span class="number")", to_words(finding.time)), finding.reason});
    return rows.empty()
               ? Html{}
               : element("h2", "Findings") + table({"Device", "Serial", "Check", "When", "What"}, rows);
}

Html changes_of(const Outcome& outcome) {
    std::vector<Row> rows;
    for (const auto& change : outcome.changes) {
        std::vector<std::string> values;
        for (const auto& field : change.fields())
            values.push_back(text("{}={}", field.key.view(), change.value_of(field)));
        rows.push_back({to_string(change.device), change.message, join(values, " ")});
    }
    return rows.empty() ? Html{} : element("h2", "Changes") + table({"Device", "Change", "Details"}, rows);
}

std::string title_of(const Outcome& outcome, std::string_view verdict) {
    return text("{}: canvolt {} of {}", verdict, outcome.subcommand, outcome.source);
}

} // namespace

std::string name_in(const Outcome& outcome, std::string_view bus, const Device& device) {
    const bool is_one_bus =
        outcome.devices.empty() || outcome.devices.front().bus == outcome.devices.back().bus;
    return is_one_bus || bus.empty() ? to_string(device) : text("{} on {}", to_string(device), bus);
}

std::string serials_of(const DeviceInfo& device) {
    if (device.serial.empty() && device.label.empty())
        return "not known";
    return device.label.empty() ? device.serial : text("{} {}", device.serial, device.label);
}

Html result_of(const Outcome& outcome, const DeviceInfo& device) {
    const auto is_it = [&device](const DeviceInfo& one) {
        return one.bus == device.bus && one.device == device.device;
    };
    const auto index = std::ranges::find_if(outcome.devices, is_it) - outcome.devices.begin();
    switch (canvolt::result_of(outcome, static_cast<std::size_t>(index))) {
    case DeviceResult::fail:
        return element(R"(b class="bad")", "fail");
    case DeviceResult::unproven:
        return "see findings";
    case DeviceResult::not_measured:
        return "not measured";
    case DeviceResult::pass:
        break;
    }
    return only_measures(outcome) ? "no limits" : "pass";
}

Html heading_of(const Outcome& outcome, const DeviceInfo& device) {
    return element("h2", Html{name_in(outcome, device.bus, device.device) + " "} +
                             element("small", Html{text("serial {} · ", serials_of(device))} +
                                                  result_of(outcome, device)));
}

} // namespace html

void take_result(Outcome& outcome, CheckResult result) {
    outcome.first = result.first;
    outcome.last = result.last;
    outcome.devices = std::move(result.devices);
    outcome.readings = std::move(result.readings);
    outcome.ranges = std::move(result.ranges);
    outcome.findings = std::move(result.findings);
    outcome.not_seen = std::move(result.not_seen);
}

std::string to_html(const Outcome& outcome) {
    using namespace html;
    const auto parts = outcome.subcommand == "health" ? parts_of_health(outcome) : parts_of_check(outcome);
    const auto* verdict = !outcome.findings.empty() ? "FAIL"
                          : only_measures(outcome)  ? "No limits set"
                                                    : "PASS";
    return page(title_of(outcome, verdict),
                banner_of(outcome) + facts_of(outcome, true) + findings_of(outcome) + parts.summary +
                    changes_of(outcome) + parts.details +
                    element("footer", element("h2", "How this was measured") + parts.methods +
                                          element("p", "This page claims no conformity to any standard.")));
}

std::string html_of_error(const Outcome& outcome, std::string_view error) {
    using namespace html;
    return page(title_of(outcome, "NO VERDICT"),
                banner(R"(header class="fail")", "NO VERDICT", std::string{error}) + facts_of(outcome, false) +
                    changes_of(outcome));
}

} // namespace canvolt
