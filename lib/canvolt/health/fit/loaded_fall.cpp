#include "canvolt/health/fit/loaded_fall.hpp"

namespace canvolt::health {
namespace {

Loaded under(const Load& load, const Voltage& voltage, double rated_volts, double from, double to) {
    auto by_charge = load.against_charge(between(voltage.samples, from, to));
    const auto noise = noise_of(by_charge, voltage.resolution);
    return {voltage, rated_volts, std::move(by_charge), noise};
}

} // namespace

LoadedFall::LoadedFall(const Recording& recording, Load its_load, double from, double to)
    : load{std::move(its_load)}, module{under(load, recording.module, *recording.rated_volts, from, to)},
      has_taps{recording.has_taps} {
    for (const auto& part : recording.parts)
        parts.push_back(
            under(load, part, module.rated_volts / static_cast<double>(recording.parts.size()), from, to));
}

Samples LoadedFall::during(const Loaded& loaded, Samples passage) const {
    return between(loaded.by_charge, load.charge_at(passage.front().at), load.charge_at(passage.back().at));
}

Samples LoadedFall::band_of(const Loaded& part, Band band, Samples passage) const {
    const auto own = has_taps ? Samples{} : within(part.by_charge, band, part.rated_volts);
    return covers(own, band, part.rated_volts) ? own : during(part, passage);
}

bool covers(Samples samples, Band band, double rated_volts) {
    return samples.size() >= fewest_samples && samples.front().at < samples.back().at &&
           samples.front().value - samples.back().value >= (band.high - band.low) * rated_volts / 2;
}

} // namespace canvolt::health
