#include "canvolt/health/measure.hpp"

#include "canvolt/connect/near_misses.hpp"
#include "canvolt/health/baseline.hpp"
#include "canvolt/health/input/curve_file.hpp"
#include "canvolt/health/pack_watch.hpp"
#include "canvolt/health/verdict.hpp"
#include "canvolt/support/io/files.hpp"
#include "canvolt/support/io/plain_text.hpp"
#include "canvolt/support/io/signals.hpp"

#include <cmath>
#include <set>
#include <utility>

namespace canvolt::health {
namespace {

/// Without a current sensor, half of this is the error in the start: 7 % of a usual module's ESR.
constexpr Duration measuring_interval = 100ms;

std::unique_ptr<Input> open_input(const std::string& path) {
    return std::make_unique<Input>(open_stream(path));
}

class HealthRun {
public:
    HealthRun(Request request, const Families& families, const ConnectOptions& options)
        : request_{std::move(request)}, families_{families}, options_{options},
          setup_{request_.criteria.devices} {}

    Measurement run() {
        split_limits();
        read_baseline();
        read_rated_voltage();
        read_current_option();
        measure_source();
        report_notes();
        judge_figures();
        return std::move(result_);
    }

private:
    /// A limit on a reading, such as a temperature, is left to the checker.
    void split_limits() {
        auto& criteria = request_.criteria;
        criteria.poll_interval = measuring_interval;
        const auto figures =
            std::stable_partition(criteria.limits.begin(), criteria.limits.end(),
                                  [](const Limit& limit) { return !is_health_key(limit.key); });
        result_.criteria = criteria;
        figure_limits_.assign(figures, criteria.limits.end());
        criteria.limits.erase(figures, criteria.limits.end());
    }

    void read_baseline() {
        if (request_.baseline.empty())
            return;
        baseline_.emplace(read_text_file(request_.baseline, Baseline::largest_file), request_.baseline);
        result_.conditions.emplace_back("Baseline", request_.baseline);
    }

    void read_rated_voltage() {
        if (request_.rated_voltage.empty())
            return;
        setup_.rated_volts = to_quantity(request_.rated_voltage, {Dimension::voltage});
        if (setup_.rated_volts.value_or(0) <= 0)
            fail(Status::usage, "'{}' is not a rated voltage; write volts with a decimal point: 2.7",
                 request_.rated_voltage);
    }

    void read_current_option() {
        const auto& typed = request_.current;
        if (typed.empty())
            return;
        if (const auto amps = to_quantity(typed, {Dimension::current}); amps && std::abs(*amps) >= 1e-6) {
            setup_.supply.stated_amps = std::abs(*amps);
            result_.conditions.emplace_back("Current",
                                            text("{} A, as stated and not measured", std::abs(*amps)));
            return;
        }
        result_.conditions.emplace_back("Current", "measured, from " + typed);
        const CurveOptions file{typed};
        const auto [device, key] = cut(typed, '/');
        if (path_exists(file.path) || file.path != typed || lower(typed).ends_with(".csv") || device.empty() ||
            device.starts_with('.'))
            read_current_file(file);
        else if (is_digit(device.front()) || device.front() == '-')
            fail(Status::usage, "'{}' is not a current; write amperes with a decimal point: 4.7", typed);
        else
            setup_.sensor = {parse_selector(device, families_), std::string{trim(key.value_or(""))}};
    }

    void read_current_file(const CurveOptions& options) {
        DamageReport damage{options_.notify};
        CurveFile file{open_input(options.path), Dimension::current, options, damage};
        setup_.supply.file = &current_file_.emplace(read_current(file));
        note_damage(damage, options.label());
    }

    void note_damage(const DamageReport& damage, std::string_view name) {
        damage.summarise();
        if (damage.incomplete())
            result_.findings.push_back({{}, {}, "incomplete", text("{} has rows that cannot be read", name)});
    }

    void measure_source() {
        auto& source = request_.source;
        auto& curve = request_.curve;
        curve.path = source.name;
        const bool is_called_curve = curve.names_a_column() || curve.is_battery;
        if (source.is_live()) {
            if (is_called_curve || !curve.unit.empty())
                fail(Status::usage, "time, voltage, current, unit and storage describe a file, and {} is a bus",
                     source.name);
            if (!request_.span)
                fail(Status::usage, "a live bus needs --for, as long as the test takes");
            return measure_pack(nullptr);
        }
        auto input = open_input(source.name);
        if (is_called_curve || CurveFile::is_curve(*input))
            return measure_curve(std::move(input));
        if (!curve.unit.empty())
            take_log_options(",unit=" + curve.unit, source.log_options);
        try {
            measure_pack(std::move(input));
        } catch (const Error& error) {
            if (has_frames_ || error.status() != Status::io)
                throw;
            fail(Status::io,
                 "{}. Nor is it a curve with columns such as time_s and voltage_V; name other columns as in "
                 "{},time=COLUMN,voltage=COLUMN",
                 error.what(), source.label());
        }
    }

    void measure_curve(std::unique_ptr<Input> input) {
        const auto name = request_.source.label();
        if (!setup_.devices.empty() || setup_.sensor)
            fail(Status::usage, "{} is a curve, and has no devices to name", name);
        if (request_.source.window.is_set())
            fail(Status::usage, "--from and --to choose a part of a CAN log, and {} is a curve", name);
        if (!request_.criteria.limits.empty())
            fail(Status::usage, "a curve has no {}", request_.criteria.limits.front().key);
        DamageReport damage{options_.notify};
        CurveFile file{std::move(input), Dimension::voltage, request_.curve, damage};
        const auto& layout = file.layout();
        result_.conditions.emplace_back("Columns", describe_columns(layout));
        if (request_.current.empty() && layout.amps)
            result_.conditions.emplace_back("Current", "measured, from the curve's own column");
        else if (layout.amps)
            options_.notify(text("{} has a column of current, which --current replaces", name));
        const ModuleSpec spec{request_.curve.is_battery ? Storage::battery : Storage::capacitor,
                              setup_.rated_volts};
        result_.assessments = {assess_curve(file, setup_.supply, spec, request_.span)};
        result_.devices = {result_.assessments.front().device};
        note_damage(damage, name);
    }

    void measure_pack(std::unique_ptr<ByteStream> opened) {
        Pack pack{families_, only_doubts_about(setup_.devices, options_.notify)};
        PackWatch modules{pack, setup_};
        const auto note_frame = [&](const Frame& frame) {
            if (!std::exchange(has_frames_, true))
                modules.note_start(frame.time);
        };
        const auto checked = run_check(
            request_.source, options_, pack, request_.criteria,
            {.span = request_.span, .passive = request_.passive, .tap = note_frame, .take_opened = [&opened] {
                 return std::move(opened);
             }});
        if (checked.was_stopped)
            throw Interrupted{};
        result_.first = checked.first;
        result_.last = checked.last;
        result_.not_seen = checked.not_seen;
        auto& findings = result_.findings;
        std::ranges::copy_if(checked.findings, std::back_inserter(findings),
                             [&modules](const Finding& finding) { return modules.concerns(finding.device); });
        pack.finish();
        for (std::size_t index = 0; index < checked.devices.size(); ++index) {
            if (auto assessment = modules.assess(checked.devices[index])) {
                result_.assessments.push_back(std::move(*assessment));
                result_.devices.push_back(checked.devices[index]);
                result_.readings.push_back(checked.readings[index]);
                result_.ranges.push_back(checked.ranges[index]);
            }
        }
        if (result_.assessments.empty() && std::ranges::count(findings, "missing", &Finding::check) == 0)
            findings.push_back({{}, {}, "missing", "there is no device that stores energy", result_.last});
        if (const auto fault = modules.sensor_fault(); !fault.empty())
            findings.push_back({{}, {}, "no_data", fault, result_.last});
    }

    void report_notes() {
        // Modules in series all have the same to say about one file.
        std::set<std::string> said;
        const auto say = [&](const std::string& note) {
            if (said.insert(note).second)
                options_.notify(note);
        };
        for (const auto& assessment : result_.assessments) {
            const auto& device = assessment.device;
            for (const auto& note : assessment.notes)
                say(text("{}: {}", device.name(), note));
            const auto& shift = assessment.current_shift;
            if (shift && !shift->is_expected)
                say(text(
                    "{}: its times were moved by {:.1f} s, so that its discharge starts with the voltage's",
                    request_.current, shift->seconds.value));
            if (shift && !shift->mismatch.empty()) {
                say(text("{}: {}", request_.current, shift->mismatch));
                result_.findings.push_back({device.bus, device.device, "uncertain", shift->mismatch,
                                            to_time(assessment.discharge.start), device.serial});
            }
        }
    }

    void judge_figures() {
        const auto worn_out = baseline_ ? end_of_life(figure_limits_) : std::vector<Limit>{};
        bool has_capacitor = false;
        for (auto& assessment : result_.assessments) {
            auto limits = figure_limits_;
            if (baseline_)
                assessment.wear = baseline_->wear_of(assessment);
            if (assessment.storage == Storage::capacitor) {
                has_capacitor = true;
                std::ranges::copy(worn_out, std::back_inserter(limits));
            }
            std::ranges::move(judge(assessment, limits), std::back_inserter(result_.findings));
        }
        if (has_capacitor)
            std::ranges::copy(worn_out, std::back_inserter(result_.criteria.limits));
    }

    Request request_;
    const Families& families_;
    const ConnectOptions& options_;
    Setup setup_;
    std::vector<Limit> figure_limits_;
    std::optional<Baseline> baseline_;
    std::optional<CurrentFile> current_file_;
    bool has_frames_ = false;
    Measurement result_;
};

} // namespace

Measurement measure(Request request, const Families& families, const ConnectOptions& options) {
    return HealthRun{std::move(request), families, options}.run();
}

} // namespace canvolt::health
