#include "canvolt/health/measure.hpp"
#include "canvolt/sim/bench.hpp"
#include "cli/console.hpp"
#include "cli/shared_options.hpp"
#include "cli/verdict_files.hpp"

namespace canvolt::tools {
namespace {

class Health final : public Command {
public:
    void declare(Arguments& arguments) override {
        arguments.required("SOURCE", source_, "a log, a cycler's file or -; with --for, a bus or sim");
        arguments.remaining("DEVICE", devices_, "these must be there; by default all are measured");
        arguments.option("--current", "FROM", current_, "AMPS, DEVICE[/KEY] or a cycler's FILE");
        arguments.option("--rated-voltage", "V", rated_voltage_, "where the family's document gives none");
        arguments.option("--for", "TIME", span_, "poll a bus, or read a log, for this long");
        arguments.option("--baseline", "FILE", baseline_, "an earlier health --json; fails at end of life");
        arguments.repeatable("--min", "KEY=VALUE", minimums_, "at least: capacitance_F=60");
        arguments.repeatable("--max", "KEY=VALUE", maximums_, "at most: esr_mohm=15, weak_cells=0");
        arguments.repeatable("--ignore-alarm", "NAME", criteria_.ignored_alarms, "this alarm is expected");
        arguments.option("--silence", "TIME", criteria_.silence, "the longest that a device may say nothing");
        arguments.flag("--passive", passive_, "send nothing");
        files_.declare(arguments);
        options_.declare_window(arguments);
        options_.declare_dbc(arguments);
        options_.declare(arguments);
        format_.declare(arguments);
    }

    Status run() override {
        outcome_ = {.subcommand = "health", .source = source_ == "-" ? "stdin" : source_};
        return files_.around(outcome_, [this] {
            const auto families = options_.load_families();
            take(health::measure(request(families), families, options_.connect_options()));
            return publish();
        });
    }

private:
    health::Request request(const Families& families) {
        criteria_.devices = parse_selectors(devices_, families);
        criteria_.limits = parse_limits(minimums_, maximums_);
        outcome_.criteria = criteria_;
        const health::CurveOptions curve{source_};
        // The usual bench has nothing to measure.
        const auto source =
            options_.source(curve.path == "sim" ? text("sim:{}", discharge_bench_name) : curve.path);
        return {source, curve, criteria_, current_, rated_voltage_, baseline_, span_, passive_};
    }

    void take(health::Measurement measured) {
        outcome_.first = measured.first;
        outcome_.last = measured.last;
        outcome_.conditions = std::move(measured.conditions);
        outcome_.criteria = std::move(measured.criteria);
        outcome_.findings = std::move(measured.findings);
        outcome_.not_seen = std::move(measured.not_seen);
        outcome_.assessments = std::move(measured.assessments);
        outcome_.devices = std::move(measured.devices);
        outcome_.readings = std::move(measured.readings);
        outcome_.ranges = std::move(measured.ranges);
    }

    [[nodiscard]] Status publish() const {
        files_.write(outcome_);
        const auto printer = format_.printer();
        for (const auto& assessment : outcome_.assessments)
            printer->take(to_record(assessment, format_.is_text() ? health::Detail::named_parts
                                                                  : health::Detail::all_parts));
        // Figures that were held against nothing have not passed.
        if (!outcome_.findings.empty() || !outcome_.criteria.limits.empty())
            print_verdict(outcome_, *printer);
        return status_of(outcome_);
    }

    std::string source_;
    std::vector<std::string> devices_;
    std::string current_;
    std::string rated_voltage_;
    std::optional<Duration> span_;
    std::string baseline_;
    std::vector<std::string> minimums_;
    std::vector<std::string> maximums_;
    bool passive_ = false;
    VerdictFiles files_;
    BusOptions options_;
    FormatOptions format_;

    Criteria criteria_;
    Outcome outcome_;
};

} // namespace

extern const Subcommand health_subcommand{
    "health", "Measure capacitance, resistance, weak and leaking cells",
    "  canvolt health sim sech --current 100 --for 8min --report health.html\n", make<Health>};

} // namespace canvolt::tools
