#include "canvolt/check/wait/run_wait.hpp"
#include "cli/console.hpp"
#include "cli/shared_options.hpp"
#include "cli/verdict_files.hpp"

namespace canvolt::tools {
namespace {

class Wait final : public Command {
public:
    void declare(Arguments& arguments) override {
        arguments.required("SOURCE", source_, "an interface, sim, sim:FILE, a log or -");
        arguments.remaining("DEVICE", devices_, "wait for these; by default all count");
        arguments.option("--count", "N", criteria_.count, "until there are exactly this many devices");
        arguments.repeatable("--min", "KEY=VALUE", minimums_, "until each has at least: voltage_V=100");
        arguments.repeatable("--max", "KEY=VALUE", maximums_, "until each has at most: voltage_V=5");
        arguments.repeatable("--ignore-alarm", "NAME", criteria_.ignored_alarms, "this alarm is expected");
        arguments.option("--for", "TIME", wait_.span, "give up after this long; by default never");
        arguments.flag("--passive", wait_.passive, "send nothing");
        files_.declare(arguments);
        options_.declare_window(arguments);
        options_.declare_dbc(arguments);
        options_.declare(arguments);
        format_.declare(arguments);
    }

    Status run() override {
        outcome_ = {.subcommand = "wait", .source = source_};
        return files_.around(outcome_, [this] { return wait(); });
    }

private:
    Status wait() {
        const auto families = options_.load_families();
        criteria_.devices = parse_selectors(devices_, families);
        criteria_.limits = parse_limits(minimums_, maximums_);
        outcome_.criteria = criteria_;
        auto result =
            run_wait(options_.source(source_), options_.connect_options(), families, criteria_, wait_);
        const auto status = status_of_wait(result);
        take_result(outcome_, std::move(result));
        files_.write(outcome_);
        const auto printer = format_.printer();
        for (const auto& reading : outcome_.readings)
            printer->take(reading);
        print_verdict(outcome_, *printer);
        return status;
    }

    std::string source_;
    std::vector<std::string> devices_;
    std::vector<std::string> minimums_;
    std::vector<std::string> maximums_;
    CheckOptions wait_;
    Criteria criteria_;
    VerdictFiles files_;
    BusOptions options_;
    FormatOptions format_;
    Outcome outcome_;
};

} // namespace

extern const Subcommand wait_subcommand{"wait", "Wait until modules are plugged in, charged or discharged",
                                        "  canvolt wait can0 maxwell --max voltage_V=5 --for 10min \\\n"
                                        "    --ignore-alarm low_voltage --ignore-alarm half_low_voltage\n"
                                        "  canvolt wait sim sech --count 2 --min voltage_V=90 --for 1min\n",
                                        make<Wait>};

} // namespace canvolt::tools
