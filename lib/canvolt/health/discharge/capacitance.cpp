#include "canvolt/health/discharge/capacitance.hpp"

#include <algorithm>
#include <cmath>

namespace canvolt::health {
namespace {

/// This share of the band is smoothed at each end, to find where the voltage crosses the band's edge.
constexpr double edge_share = 1.0 / 6;
/// An unknown resistance drops at most this share of the rated voltage: twice what the ESR's method is meant
/// for.
constexpr double largest_drop = 0.05;
/// A cell that falls by less than this share of what it should is shorted, or its reading is stuck.
constexpr double least_part_fall = 0.25;

/// In coulombs.
struct Window {
    double from = 0;
    double to = 0;

    [[nodiscard]] double edge() const { return (to - from) * edge_share; }
};

enum class End : std::uint8_t { top, bottom };

/// The line through a share of the samples at one end of a band.
Line edge_of(Samples band, End end, double share = edge_share) {
    const double first = band.front().at;
    const double last = band.back().at;
    const double length = (last - first) * share;
    const auto near =
        end == End::top ? between(band, first, first + length) : between(band, last - length, last);
    const auto count = std::max<std::size_t>(near.size(), 2);
    return Line{end == End::top ? band.first(count) : band.last(count)};
}

/// Where the samples within the band would cross its edges, which lie between samples.
Window crossings(Samples band, double rated_volts) {
    const auto top = edge_of(band, End::top);
    const auto bottom = edge_of(band, End::bottom);
    const Window inner{band.front().at, band.back().at};
    if (top.slope() >= 0 || bottom.slope() >= 0)
        return inner;
    return {
        std::clamp(top.place_of(capacitance_band.high * rated_volts), inner.from - inner.edge(), inner.from),
        std::clamp(bottom.place_of(capacitance_band.low * rated_volts), inner.to, inner.to + inner.edge())};
}

Estimate volts_at(double charge, Samples band, End end, const Noise& noise) {
    const auto smooth = edge_of(band, end).value_at(charge, noise);
    // A real curve wanders, which a line smooths away with the noise. A shorter line tells whether it has.
    const auto close = edge_of(band, end, edge_share / 4).value_at(charge, noise);
    const double wander = std::abs(close.value - smooth.value);
    return wander > close.error ? Estimate{close.value, close.error + wander} : smooth;
}

std::optional<Estimate> volts_lost(const Loaded& loaded, Samples band, Window window) {
    if (band.size() < fewest_samples || window.to <= window.from)
        return std::nullopt;
    return volts_at(window.from, band, End::top, loaded.noise) -
           volts_at(window.to, band, End::bottom, loaded.noise);
}

std::optional<Estimate> farads(const Load& load, Window window, std::optional<Estimate> volts,
                               const std::optional<Estimate>& ohms, double rated_volts) {
    const auto amps = load.amps_at((window.from + window.to) / 2, window.from, window.to);
    if (!volts || !amps.is_significant())
        return std::nullopt;
    // The voltage across the resistance changes with the current. That part of the fall is not lost charge.
    const auto change = load.amps_at(window.from, window.from, window.from + window.edge()) -
                        load.amps_at(window.to, window.to - window.edge(), window.to);
    if (std::abs(change.value) > change.error) {
        const auto dropped = ohms.value_or(Estimate{0, largest_drop * rated_volts / amps.value}) * change.value;
        volts = {volts->value + dropped.value, volts->error + dropped.error};
    }
    const auto coulombs = Estimate{1, amps.error / amps.value} * (window.to - window.from);
    return volts->is_significant() ? std::optional{coulombs / *volts} : std::nullopt;
}

} // namespace

Results measure_capacitance(const LoadedFall& fall, Samples passage, const Results& esr) {
    const auto& module = fall.module;
    const auto band = fall.during(module, passage);
    if (!is_steady(band, module.noise, module.rated_volts))
        return {.reason = fall.load.misfit()};
    const auto window = crossings(band, module.rated_volts);
    Results figures{farads(fall.load, window, volts_lost(module, band, window), esr.whole, module.rated_volts)};
    if (!figures.whole)
        return {.reason = "the fall of the voltage is lost in the noise"};

    std::vector<Window> windows;
    Parts falls;
    for (const auto& part : fall.parts) {
        const auto own = fall.band_of(part, capacitance_band, passage);
        windows.push_back(fall.has_taps || own.size() < fewest_samples ? window
                                                                       : crossings(own, part.rated_volts));
        falls.push_back(volts_lost(part, own, windows.back()));
    }
    if (fall.has_taps)
        falls = between_taps(falls);
    for (unsigned index = 0; index < falls.size(); ++index) {
        const double rated_volts = fall.parts[index].rated_volts;
        const double due = (windows[index].to - windows[index].from) / figures.whole->value /
                           static_cast<double>(falls.size());
        const bool is_idle = falls[index] && falls[index]->most() < least_part_fall * due;
        if (is_idle)
            figures.idle_parts.push_back(index + 1);
        figures.parts.push_back(is_idle ? std::nullopt
                                        : farads(fall.load, windows[index], falls[index],
                                                 index < esr.parts.size() ? esr.parts[index] : std::nullopt,
                                                 rated_volts));
    }
    return figures;
}

} // namespace canvolt::health
