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
    require(to_record(assessment, Detail::all_parts).find("capacitance_F") != nullptr);
    const auto page =
        to_html({.subcommand = "health", .devices = {assessment.device}, .assessments = {assessment}});
    require(!contains(page, "<script"));
}

std::optional<CurveFile> open_curve(const std::string& input, Dimension wanted, DamageReport& damage) {
    auto raw = std::make_unique<Input>(memory_stream(input));
    const auto layout = CurveFile::layout_of(*raw, wanted, "curve");
    if (!layout)
        return std::nullopt;
    return std::optional<CurveFile>{std::in_place, std::move(raw), *layout, "curve", damage};
}

/// With its own current, with a stated one, and as its own current's file.
void read_curve(const std::string& input) {
    DamageReport damage{ignore_note};
    auto current = open_curve(input, Dimension::current, damage);
    const auto amps = current ? read_current(*current) : Trace{};
    for (const auto& supply :
         {CurrentInputs{}, CurrentInputs{.stated_amps = 3}, CurrentInputs{.file = amps.samples()}}) {
        if (auto file = open_curve(input, Dimension::voltage, damage))
            show(assess_curve(*file, supply, 3));
    }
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
