#include "target.hpp"

#include "canvolt/health/baseline.hpp"
#include "canvolt/health/input/curve_file.hpp"
#include "canvolt/view/report/report.hpp"

namespace canvolt::fuzz {
namespace {

using namespace health;

void show(const Assessment& assessment) {
    for (const auto& [quantity, figures] : figures_of(assessment))
        require(figures->whole ? figures->whole->error >= 0 : !figures->reason.empty());
    require(to_record(assessment, Detail::all_parts).find("drift_mV_per_h") != nullptr);
    const auto page =
        to_html({.subcommand = "health", .devices = {assessment.device}, .assessments = {assessment}});
    require(!contains(page, "<script"));
}

std::unique_ptr<Input> input_of(const std::string& input) {
    return std::make_unique<Input>(memory_stream(input));
}

/// With its own current, with a stated one, and as its own current's file.
void read_curve(const std::string& input) {
    DamageReport damage{ignore_note};
    const CurveOptions options{"-"};
    const auto measure = [&](const CurrentInputs& supply, Storage storage) {
        CurveFile file{input_of(input), Dimension::voltage, options, damage};
        show(assess_curve(file, supply, {storage, 3}));
    };
    if (CurveFile::is_curve(*input_of(input))) {
        measure({}, Storage::capacitor);
        measure({}, Storage::battery);
        measure({.stated_amps = 3}, Storage::capacitor);
    }
    CurveFile file{input_of(input), Dimension::current, options, damage};
    const auto current = read_current(file);
    measure({.file = &current}, Storage::capacitor);
    measure({.file = &current}, Storage::battery);
}

void read_baseline(const std::string& input) {
    Assessment assessment{{{"sech", Address{2, 9}}, "4710"}};
    assessment.discharge.capacitance.whole = {60, 0.1};
    assessment.discharge.esr.whole = {0.015, 0.001};
    assessment.drift.reason = "there is no rest";
    assessment.wear = Baseline{input, "baseline"}.wear_of(assessment);
    show(assessment);
}

const Target curve{"curve", read_curve};
const Target baseline{"baseline", read_baseline};

} // namespace
} // namespace canvolt::fuzz
