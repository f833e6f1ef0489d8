#include "canvolt/judge/checker.hpp"
#include "canvolt/support/files.hpp"
#include "canvolt/view/junit.hpp"
#include "cli/connection.hpp"
#include "cli/near_misses.hpp"

namespace canvolt::tools {
namespace {

class Check final : public Command {
public:
    void declare(Arguments& arguments) override {
        arguments.required("SOURCE", source_, "an interface, sim, sim:FILE, a log or -");
        arguments.remaining("DEVICE", devices_, "these must be there; by default all are judged");
        arguments.option("--count", "N", criteria_.count, "there must be this many devices");
        arguments.repeatable("--min", "KEY=VALUE", minimums_, "never below: voltage_V=100");
        arguments.repeatable("--max", "KEY=VALUE", maximums_, "never above: cell_spread_V=0.05");
        arguments.option("--firmware", "V", criteria_.firmware, "each must have this version");
        arguments.repeatable("--ignore-alarm", "NAME", criteria_.ignored_alarms, "this alarm is expected");
        arguments.option("--silence", "TIME", criteria_.silence, "the longest that a device may say nothing");
        arguments.option("--for", "TIME", span_, "watch this long; by default one full round");
        arguments.flag("--passive", passive_, "send nothing");
        arguments.option("--junit", "FILE", junit_, "also write the verdict as JUnit XML");
        options_.declare_dbc(arguments);
        arguments.common([&] {
            options_.declare(arguments);
            format_.declare(arguments);
        });
    }

    Status run() override {
        if (!junit_.empty() && is_same_file(junit_, source_))
            fail(Status::usage, "--junit would overwrite {}; name another file", source_);
        // An earlier run's pass must not outlive this run, however it ends.
        write_junit(junit_of_error(source_, "the check did not finish"));
        try {
            return check();
        } catch (const Error& error) {
            write_junit(junit_of_error(source_, error.what()));
            throw;
        }
    }

private:
    Status check() {
        const auto families = options_.load_families();
        criteria_.devices = parse_selectors(devices_, families);
        for (const auto* typed : {&minimums_, &maximums_}) {
            for (const auto& limit : *typed)
                criteria_.limits.push_back(parse_limit(limit, typed == &maximums_));
        }
        const Source source{source_};
        Pack pack{families, only_doubts_about(criteria_.devices, notify)};
        Checker checker{pack, criteria_};
        const auto note_frame = [&checker](const Frame& frame) { checker.note_frame(frame); };
        std::string shortfall;
        if (source.is_live()) {
            Connection connection{source, options_, pack, {.passive = passive_}};
            connection.set_tap(note_frame); // only now, since the search for a bit rate makes errors
            checker.examine(connection.survey(), span_);
            if (connection.finish() != Status::done || connection.session().bus().dropped() > 0)
                shortfall = "frames were lost, or something could not be put back or written";
        } else {
            shortfall = read_log_into(pack.decoder(), source, span_, note_frame);
        }

        if (!source.is_live() || passive_)
            report_near_misses(pack.decoder(), families);
        auto findings = checker.conclude();
        if (!shortfall.empty())
            findings.push_back({{}, {}, "incomplete", shortfall});
        return report(checker.devices(), findings, checker.not_seen());
    }

    [[nodiscard]] Status report(const std::vector<Found>& devices, const std::vector<Finding>& findings,
                                const std::string& not_seen) const {
        write_junit(to_junit(source_, devices, findings));
        const auto printer = format_.printer();
        for (const auto& finding : findings)
            printer->take(to_record(finding));
        Record verdict{{}, "result"};
        verdict.add_boolean("passed", findings.empty())
            .add_integer("devices", std::ssize(devices))
            .add_integer("findings", std::ssize(findings));
        if (!not_seen.empty())
            verdict.add_text("not_seen", not_seen);
        printer->take(verdict);
        return findings.empty() ? Status::done : devices.empty() ? Status::no_answer : Status::refused;
    }

    void write_junit(const std::string& content) const {
        if (!junit_.empty())
            replace_file(junit_, content);
    }

    std::string source_;
    std::vector<std::string> devices_;
    std::vector<std::string> minimums_;
    std::vector<std::string> maximums_;
    std::optional<Duration> span_;
    bool passive_ = false;
    std::string junit_;
    Criteria criteria_;
    BusOptions options_;
    FormatOptions format_;
};

} // namespace

extern const Subcommand check_subcommand{
    "check", "Pass or fail a pack",
    "  canvolt check sim sech --count 2 --max cell_spread_V=0.2 --min voltage_V=90\n"
    "  canvolt check sim valence --for 1min --junit rack7.xml\n",
    make<Check>};

} // namespace canvolt::tools
