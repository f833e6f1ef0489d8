#include "canvolt/check/run_check.hpp"
#include "canvolt/commission/rack/file/rack_file.hpp"
#include "canvolt/commission/rack/file/serials.hpp"
#include "canvolt/commission/rack/rack_check.hpp"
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
        arguments.option("--rack", "RACK", rack_file_, "exactly what this rack file states");
        arguments.option("--serials", "FILE", serials_, "with --rack: one label a line, in slot order");
        arguments.option("--count", "N", criteria_.count, "there must be this many devices");
        arguments.repeatable("--min", "KEY=VALUE", minimums_, "never below: voltage_V=100");
        arguments.repeatable("--max", "KEY=VALUE", maximums_, "never above: cell_spread_V=0.05");
        arguments.option("--firmware", "V", criteria_.firmware, "each must have this version");
        arguments.repeatable("--ignore-alarm", "NAME", criteria_.ignored_alarms, "this alarm is expected");
        arguments.option("--silence", "TIME", criteria_.silence, "the longest that a device may say nothing");
        arguments.option("--for", "TIME", span_, "watch this long; by default one full round");
        arguments.flag("--fail-fast", criteria_.fail_fast, "stop at the first finding");
        arguments.flag("--passive", passive_, "send nothing");
        files_.declare(arguments);
        options_.declare_window(arguments);
        options_.declare_dbc(arguments);
        options_.declare(arguments);
        format_.declare(arguments);
    }

    Status run() override {
        outcome_ = {.subcommand = "check", .source = source_};
        bool was_stopped = false;
        const auto status = files_.around(outcome_, [&] { return check(was_stopped); });
        if (was_stopped)
            throw Interrupted{};
        return status;
    }

private:
    Status check(bool& was_stopped) {
        auto families = options_.load_families();
        criteria_.devices = parse_selectors(devices_, families);
        criteria_.limits = parse_limits(minimums_, maximums_);
        const auto rack = load_rack(families);
        outcome_.criteria = rack ? criteria_of(*rack, criteria_, true) : criteria_;
        outcome_.slots = rack ? rack->devices() : std::vector<Device>{};
        const auto printer = format_.printer();
        const auto print_now = [&printer](const Finding& finding) {
            printer->take(to_record(finding));
            standard_output().flush();
        };
        const auto source = options_.source(source_);
        const CheckOptions checking{span_, passive_, print_now};
        auto result = rack
                          ? check_rack(source, options_.connect_options(), families, *rack, criteria_, checking)
                          : run_check(source, options_.connect_options(), families, criteria_, checking);
        was_stopped = result.was_stopped;
        take_result(outcome_, std::move(result));
        files_.write(outcome_);
        print_verdict(outcome_, *printer);
        return status_of(outcome_);
    }

    std::optional<Rack> load_rack(Families& families) const {
        if (rack_file_.empty() && !serials_.empty())
            fail(Status::usage, "--serials needs --rack, which has the slots");
        if (rack_file_.empty())
            return std::nullopt;
        if (!devices_.empty())
            fail(Status::usage, "--rack names the devices already; leave out {}", join(devices_));
        if (std::ranges::count(std::array{source_, rack_file_, serials_}, "-") > 1)
            fail(Status::usage, "only one of the log, the rack file and the serials can be standard input");
        auto rack = read_rack(rack_file_, families);
        if (!serials_.empty())
            read_serials(serials_, rack, prompt);
        return rack;
    }

    std::string source_;
    std::string rack_file_;
    std::string serials_;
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
