#include "canvolt/check/checker.hpp"
#include "canvolt/connect/near_misses.hpp"
#include "canvolt/connect/watch.hpp"
#include "cli/console.hpp"
#include "cli/shared_options.hpp"
#include "cli/verdict_files.hpp"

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
        files_.declare(arguments);
        options_.declare_window(arguments);
        options_.declare_dbc(arguments);
        options_.declare(arguments);
        format_.declare(arguments);
    }

    Status run() override {
        outcome_ = {.subcommand = "check", .source = source_};
        auto inputs = options_.dbc_files;
        inputs.push_back(source_);
        return files_.around(outcome_, inputs, [this] { return check(); });
    }

private:
    Status check() {
        const auto families = options_.load_families();
        criteria_.devices = parse_selectors(devices_, families);
        for (const auto* typed : {&minimums_, &maximums_}) {
            for (const auto& limit : *typed)
                criteria_.limits.push_back(parse_limit(limit, typed == &maximums_));
        }
        outcome_.criteria = criteria_;
        const auto source = options_.source(source_);
        Pack pack{families, only_doubts_about(criteria_.devices, notify)};
        Checker checker{pack, criteria_};
        const auto note_frame = [&](const Frame& frame) {
            outcome_.note_time(frame.time);
            checker.note_frame(frame);
        };
        const auto examine = [&](Scanner& scanner) { checker.examine(scanner, span_); };
        const auto shortfall = watch(source, options_.connect_options(), pack,
                                     {.span = span_, .passive = passive_, .tap = note_frame, .on_bus = examine})
                                   .shortfall;
        outcome_.findings = checker.conclude();
        if (!shortfall.empty())
            outcome_.findings.push_back({{}, {}, "incomplete", shortfall});
        outcome_.not_seen = checker.not_seen();
        outcome_.devices = checker.devices();
        for (const auto& device : outcome_.devices)
            outcome_.readings.push_back(pack.reading_of(device));
        files_.write(outcome_);
        print_verdict(outcome_, *format_.printer());
        return status_of(outcome_);
    }

    std::string source_;
    std::vector<std::string> devices_;
    std::vector<std::string> minimums_;
    std::vector<std::string> maximums_;
    std::optional<Duration> span_;
    bool passive_ = false;
    VerdictFiles files_;
    Criteria criteria_;
    BusOptions options_;
    FormatOptions format_;
    Outcome outcome_;
};

} // namespace

extern const Subcommand check_subcommand{
    "check", "Pass or fail a pack",
    "  canvolt check sim sech --count 2 --max cell_spread_V=0.2 --min voltage_V=90\n"
    "  canvolt check sim valence --for 1min --junit rack7.xml\n",
    make<Check>};

} // namespace canvolt::tools
