#include "canvolt/check/checker.hpp"
#include "canvolt/connect/near_misses.hpp"
#include "canvolt/connect/watch.hpp"
#include "canvolt/health/baseline.hpp"
#include "canvolt/health/input/curve_file.hpp"
#include "canvolt/health/pack_watch.hpp"
#include "canvolt/health/verdict.hpp"
#include "canvolt/sim/bench.hpp"
#include "canvolt/support/io/files.hpp"
#include "canvolt/support/io/plain_text.hpp"
#include "cli/console.hpp"
#include "cli/shared_options.hpp"
#include "cli/verdict_files.hpp"

#include <cmath>

namespace canvolt::tools {
namespace {

using health::CurveFile;
using health::Dimension;
using health::to_quantity;

/// Without a current sensor, half of this is the error in the start: 7 % of a usual module's ESR.
constexpr Duration measuring_interval = 100ms;

std::unique_ptr<Input> open_input(const std::string& path) {
    return std::make_unique<Input>(open_stream(path));
}

class Health final : public Command {
public:
    void declare(Arguments& arguments) override {
        arguments.required("SOURCE", source_, "a log, a CSV curve or -; with --for, a bus or sim");
        arguments.remaining("DEVICE", devices_, "these must be there; by default all are measured");
        arguments.option("--current", "FROM", current_, "AMPS, DEVICE[/KEY] or FILE.csv");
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
        auto inputs = options_.dbc_files;
        inputs.insert(inputs.end(), {source_, current_, baseline_});
        return files_.around(outcome_, inputs, [this] {
            const auto families = options_.load_families();
            read_demands(families);
            Pack pack{families, only_doubts_about(criteria_.devices, notify)};
            measure(pack, read_setup(families));
            judge();
            return publish();
        });
    }

private:
    /// A limit on a reading, such as a temperature, is the checker's.
    void read_demands(const Families& families) {
        criteria_.devices = parse_selectors(devices_, families);
        criteria_.poll_interval = measuring_interval;
        for (const auto* typed : {&minimums_, &maximums_}) {
            for (const auto& words : *typed) {
                const auto limit = parse_limit(words, typed == &maximums_);
                (health::is_health_key(limit.key) ? limits_ : criteria_.limits).push_back(limit);
            }
        }
        outcome_.criteria = criteria_;
        std::ranges::copy(limits_, std::back_inserter(outcome_.criteria.limits));
        if (!baseline_.empty()) {
            earlier_.emplace(read_text_file(baseline_, health::Baseline::largest_file), baseline_);
            outcome_.conditions.emplace_back("Baseline", baseline_);
        }
    }

    health::Setup read_setup(const Families& families) {
        health::Setup setup{criteria_.devices};
        if (!rated_voltage_.empty()) {
            setup.rated_volts = to_quantity(rated_voltage_, {Dimension::voltage});
            if (setup.rated_volts.value_or(0) <= 0)
                fail(Status::usage, "'{}' is no rated voltage; write volts with a decimal point: 2.7",
                     rated_voltage_);
        }
        if (current_.empty())
            return setup;
        if (const auto amps = to_quantity(current_, {Dimension::current}); amps && std::abs(*amps) >= 1e-6) {
            setup.supply.stated_amps = std::abs(*amps);
            outcome_.conditions.emplace_back("Current",
                                             text("{} A, as stated and not measured", std::abs(*amps)));
            return setup;
        }
        outcome_.conditions.emplace_back("Current", "measured, from " + current_);
        const auto [device, key] = cut(current_, '/');
        if (path_exists(current_) || lower(current_).ends_with(".csv") || device.empty() ||
            device.starts_with('.'))
            setup.supply.file = read_current_file();
        else if (is_digit(device.front()) || device.front() == '-')
            fail(Status::usage, "'{}' is no current; write amperes with a decimal point: 4.7", current_);
        else
            setup.sensor = {parse_selector(device, families), std::string{trim(key.value_or(""))}};
        return setup;
    }

    health::Samples read_current_file() {
        auto input = open_input(current_);
        const auto layout = CurveFile::layout_of(*input, Dimension::current, current_);
        if (!layout)
            fail(Status::io, "{} has no columns of time and current; name them as in time_s,current_A",
                 current_);
        DamageReport damage{notify};
        CurveFile file{std::move(input), *layout, current_, damage};
        file_current_ = read_current(file);
        note_damage(damage, current_);
        return file_current_.samples();
    }

    void note_damage(const DamageReport& damage, std::string_view name) {
        damage.summarise();
        note_shortfall(damage.incomplete() ? text("{} has rows that cannot be read", name) : "");
    }

    void note_shortfall(const std::string& shortfall) {
        if (!shortfall.empty())
            outcome_.findings.push_back({{}, {}, "incomplete", shortfall});
    }

    void measure(Pack& pack, const health::Setup& setup) {
        // The usual bench has nothing to measure.
        const auto source = options_.source(source_ == "sim" ? text("sim:{}", discharge_bench_name) : source_);
        if (source.is_live()) {
            if (!span_)
                fail(Status::usage, "a live bus needs --for, as long as the test takes");
            return watch_pack(source, pack, setup, nullptr);
        }
        auto input = open_input(source.name);
        if (const auto layout = CurveFile::layout_of(*input, Dimension::voltage, source.label()))
            return measure_curve(std::move(input), *layout, source, setup);
        try {
            watch_pack(source, pack, setup, std::move(input));
        } catch (const Error& error) {
            if (!contains(error.what(), "is no CAN log"))
                throw;
            fail(Status::io,
                 "{} is neither a log as in canvolt-formats(5), nor a curve with rows of numbers under names "
                 "such as time_s,voltage_V",
                 source.label());
        }
    }

    void measure_curve(std::unique_ptr<Input> input, const health::CurveLayout& layout, const Source& source,
                       const health::Setup& setup) {
        if (!devices_.empty() || setup.sensor)
            fail(Status::usage, "{} is a curve, and has no devices to name", source.label());
        if (source.window.is_set())
            fail(Status::usage, "--from and --to choose a part of a CAN log, and {} is a curve",
                 source.label());
        if (!criteria_.limits.empty())
            fail(Status::usage, "a curve has no {}", criteria_.limits.front().key);
        DamageReport damage{notify};
        CurveFile file{std::move(input), layout, source.label(), damage};
        if (current_.empty() && file.has_current())
            outcome_.conditions.emplace_back("Current", "measured, from the curve's own column");
        else if (file.has_current())
            notify(text("{} has a column of current, which --current replaces", source.label()));
        outcome_.assessments = {assess_curve(file, setup.supply, setup.rated_volts, span_)};
        outcome_.devices = {outcome_.assessments.front().device};
        note_damage(damage, source.label());
    }

    void watch_pack(const Source& source, Pack& pack, const health::Setup& setup,
                    std::unique_ptr<ByteStream> opened) {
        Checker checker{pack, criteria_};
        health::PackWatch watch{pack, setup};
        WatchPlan plan{.span = span_, .passive = passive_, .opened = std::move(opened)};
        plan.tap = [&](const Frame& frame) {
            if (outcome_.first == no_time)
                watch.note_start(frame.time);
            outcome_.note_time(frame.time);
            checker.note_frame(frame);
        };
        plan.on_bus = [&](Scanner& scanner) { checker.examine(scanner, span_); };
        note_shortfall(canvolt::watch(source, options_.connect_options(), pack, std::move(plan)).shortfall);
        auto& findings = outcome_.findings;
        std::ranges::copy_if(checker.conclude(), std::back_inserter(findings),
                             [&watch](const Finding& finding) { return watch.concerns(finding.device); });
        outcome_.not_seen = checker.not_seen();
        outcome_.assessments = watch.conclude(checker.devices());
        for (const auto& assessment : outcome_.assessments)
            outcome_.devices.push_back(assessment.device);
        if (outcome_.devices.empty() && std::ranges::count(findings, "missing", &Finding::check) == 0)
            findings.push_back({{}, {}, "missing", "there is no device that stores energy", outcome_.last});
        if (const auto fault = watch.sensor_fault(); !fault.empty())
            findings.push_back({{}, {}, "no_data", fault, outcome_.last});
    }

    void judge() {
        const auto worn_out = earlier_ ? health::end_of_life(limits_) : std::vector<Limit>{};
        bool has_capacitor = false;
        for (auto& assessment : outcome_.assessments) {
            auto limits = limits_;
            if (earlier_)
                assessment.wear = earlier_->wear_of(assessment);
            if (assessment.storage == Storage::capacitor) {
                has_capacitor = true;
                std::ranges::copy(worn_out, std::back_inserter(limits));
            }
            std::ranges::move(health::judge(assessment, limits), std::back_inserter(outcome_.findings));
        }
        if (has_capacitor)
            std::ranges::copy(worn_out, std::back_inserter(outcome_.criteria.limits));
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
    /// On the figures of health.
    std::vector<Limit> limits_;
    std::optional<health::Baseline> earlier_;
    health::Trace file_current_;
    Outcome outcome_;
};

} // namespace

extern const Subcommand health_subcommand{
    "health", "Measure capacitance, resistance, weak and leaking cells",
    "  canvolt health sim sech --current 100 --for 8min --report health.html\n", make<Health>};

} // namespace canvolt::tools
