#include "canvolt/health/discharge/esr.hpp"

#include "canvolt/support/text.hpp"

#include <algorithm>
#include <cmath>

namespace canvolt::health {
namespace {

/// Shares of the rated voltage. The line method is meant for a current near U / (40 R), which makes this step.
constexpr double intended_step = 1.0 / 40;
/// The curve of Maxwell's 25 F cells bends enough to add 0.4 % of the rated voltage to the step. For a step
/// smaller than this, the bend is measured in the first samples and added to the error.
constexpr double doubtful_step = intended_step / 2;
/// At this step, the published results for those cells show twice the true resistance.
constexpr double smallest_step = intended_step / 8;
/// The largest share of the step that may come from the bend.
constexpr double largest_bend = 1.0 / 3;
/// Within this band, a resistor or a constant power changes the rate by 1.2, and the resistance by half.
constexpr double widest_ratio_in_band = 1.12;

/// The voltages at the start of a discharge.
class Start {
public:
    Start(const LoadedFall& fall, Samples passage, Onset onset)
        : fall_{fall}, passage_{passage}, onset_{onset}, charge_{fall.load.charge_at(onset.middle())},
          band_{fall.during(fall.module, passage)}, line_{band_}, amps_{fall.load.amps_at(charge_,
                                                                                          band_.front().at,
                                                                                          band_.back().at)} {}

    [[nodiscard]] Results measure() const {
        const auto& module = fall_.module;
        if (!amps_.is_significant() ||
            !is_steady(band_, module.noise, module.rated_volts, widest_ratio_in_band))
            return {.reason = fall_.load.misfit()};
        const auto hold = find_hold();
        if (hold.empty())
            return {.reason = "the voltage was not steady before the discharge"};
        const auto step = Line{hold}.level(module.noise) - line_.value_at(charge_, module.noise);
        const double bend = step.value < doubtful_step * module.rated_volts ? bend_in_step() : 0;
        if (auto reason = fault_of(step, bend); !reason.empty())
            return {.reason = std::move(reason)};
        return {ohms(step, line_.slope(), bend / step.value), parts(hold, bend / step.value)};
    }

private:
    /// The error in a step from the unknown moment of the start. `slope` is in volts a coulomb.
    [[nodiscard]] double timing_error(double slope) const {
        return std::abs(slope) * amps_.value * onset_.error();
    }

    [[nodiscard]] Samples find_hold() const {
        const auto volts = fall_.module.voltage.samples;
        const auto before = between(volts, volts.front().at, onset_.earliest);
        if (before.empty())
            return {};
        return hold_before(before, fall_.module.noise, std::abs(before.back().value - line_.at(charge_)),
                           -line_.slope() * amps_.value);
    }

    /// How much of the module's step is not there in the first samples, and so comes from the curve's bend.
    [[nodiscard]] double bend_in_step() const {
        const Samples all = fall_.module.by_charge;
        const auto soon = between(all, charge_, charge_ + (line_.centre() - charge_) / 10);
        // The first may be a sweep of which only some cells had fallen.
        const auto early = all.first(std::max(soon.size(), fewest_samples)).subspan(1);
        const auto at_start = Line{early}.value_at(charge_, fall_.module.noise);
        return std::max(std::abs(at_start.value - line_.at(charge_)) - at_start.error, 0.0);
    }

    [[nodiscard]] std::string fault_of(Estimate step, double bend) const {
        const double rated_volts = fall_.module.rated_volts;
        const double lateness = timing_error(line_.slope());
        if (step.value + lateness >= smallest_step * rated_volts && lateness > step.value / 2)
            return text("the start is known only to within {:.2g} s; sample faster, or measure the current",
                        onset_.error());
        if (step.value < smallest_step * rated_volts || bend > largest_bend * step.value)
            return text("the current is too low: it makes a step of {:.2f} % of the rated voltage, and the "
                        "method is meant for {} %",
                        100 * std::max(step.value, 0.0) / rated_volts, 100 * intended_step);
        return ohms(step, line_.slope(), bend / step.value) ? "" : "the step at the start is lost in the noise";
    }

    /// The timing and the bend are bounds and not noise, so they are added to the error in full.
    [[nodiscard]] std::optional<Estimate> ohms(Estimate step, double slope, double bent_share) const {
        step.error += timing_error(slope) + std::abs(step.value) * bent_share;
        return step.is_significant() ? std::optional{step / amps_} : std::nullopt;
    }

    /// A part that comes seldom may have no sample within the module's hold, but one just beside it.
    [[nodiscard]] Samples hold_of(const Loaded& part, Samples hold) const {
        const auto own = between(part.voltage.samples, hold.front().at, hold.back().at);
        const double earliest = hold.front().at - (onset_.latest - hold.front().at);
        return own.empty() ? last_of(between(part.voltage.samples, earliest, onset_.earliest), 1) : own;
    }

    [[nodiscard]] Parts parts(Samples hold, double bent_share) const {
        Parts steps;
        Parts slopes;
        for (const auto& part : fall_.parts) {
            const auto held = hold_of(part, hold);
            const auto band = fall_.band_of(part, esr_band, passage_);
            auto& step = steps.emplace_back();
            auto& slope = slopes.emplace_back();
            if (held.empty() || band.size() < fewest_samples)
                continue;
            const Line line{band};
            step = Line{held}.level(part.noise) - line.value_at(charge_, part.noise);
            slope = Estimate{line.slope()};
        }
        if (fall_.has_taps) {
            steps = between_taps(steps);
            slopes = between_taps(slopes);
        }
        for (std::size_t index = 0; index < steps.size(); ++index)
            steps[index] = steps[index] ? ohms(*steps[index], slopes[index]->value, bent_share) : std::nullopt;
        return steps;
    }

    const LoadedFall& fall_;
    Samples passage_;
    Onset onset_;
    /// At the middle of the onset.
    double charge_;
    /// The module's, by charge.
    Samples band_;
    Line line_;
    Estimate amps_;
};

} // namespace

Results measure_esr(const LoadedFall& fall, Samples passage, Onset onset) {
    return Start{fall, passage, onset}.measure();
}

} // namespace canvolt::health
