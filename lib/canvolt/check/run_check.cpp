#include "canvolt/check/run_check.hpp"

#include "canvolt/connect/near_misses.hpp"

namespace canvolt {

void conclude_check(Checker& checker, const Pack& pack, CheckResult& result) {
    result.findings = checker.conclude();
    result.not_seen = checker.not_seen();
    result.devices = checker.devices();
    for (const auto& device : result.devices) {
        result.readings.push_back(pack.reading_of(device));
        result.ranges.push_back(checker.ranges_of(device));
    }
}

CheckResult run_check(const Source& source, const ConnectOptions& connect, const Families& families,
                      const Criteria& criteria, const CheckOptions& options) {
    Pack pack{families, only_doubts_about(criteria.devices, connect.notify)};
    return run_check(source, connect, pack, criteria, options);
}

CheckResult run_check(const Source& source, const ConnectOptions& connect, Pack& pack, const Criteria& criteria,
                      const CheckOptions& options) {
    CheckResult result;
    Checker checker{pack, criteria};
    if (source.is_live() || criteria.fail_fast)
        checker.set_finding_sink(options.on_finding);
    WatchPlan plan{.span = options.span, .passive = options.passive};
    if (options.take_opened)
        plan.opened = options.take_opened();
    plan.tap = [&](const Frame& frame) {
        result.first = result.first == no_time ? frame.time : result.first;
        result.last = std::max(result.last, frame.time);
        checker.note_frame(frame);
        if (options.tap)
            options.tap(frame);
    };
    plan.on_bus = [&](Scanner& scanner) {
        try {
            checker.examine(scanner, options.span);
        } catch (const Interrupted&) {
            result.was_stopped = !checker.wants_stop();
        }
    };
    if (criteria.fail_fast)
        plan.wants_stop = [&checker] { return checker.wants_stop(); };

    const auto shortfall = watch(source, connect, pack, std::move(plan)).shortfall;
    report_if_empty(pack, source, connect.notify);
    if (result.was_stopped)
        checker.note_stop();
    conclude_check(checker, pack, result);
    if (!shortfall.empty())
        result.findings.push_back({{}, {}, "incomplete", shortfall});
    return result;
}

void report_verdict(std::span<const Finding> findings, std::size_t devices, std::string_view not_seen,
                    RecordSink& results) {
    for (const auto& finding : findings) {
        if (!finding.was_emitted)
            results.take(to_record(finding));
    }
    Record verdict{{}, "result"};
    verdict.add_boolean("passed", findings.empty())
        .add_integer("devices", static_cast<std::int64_t>(devices))
        .add_integer("findings", std::ssize(findings));
    if (!not_seen.empty())
        verdict.add_text("not_seen", not_seen);
    results.take(verdict);
}

} // namespace canvolt
