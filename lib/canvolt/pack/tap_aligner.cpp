#include "canvolt/pack/tap_aligner.hpp"

#include "canvolt/pack/derived_keys.hpp"

#include <cmath>
#include <limits>
#include <utility>

namespace canvolt {
namespace {

/// Volts. Three totals with a count or two of noise miss a straight line by about this much.
constexpr double noise_of_totals = 0.25;
/// A USB adapter can stamp a frame this much too late.
constexpr Duration stamp_error = 50ms;

} // namespace

Decimal Sections::rounded(double volts) const {
    return {std::llround(volts / Decimal{1, decimals}.value()), decimals};
}

void TapAligner::learn_layout(std::size_t slot, const Record& record) {
    layouts_.resize(std::max(layouts_.size(), slot + 1));
    auto& layout = layouts_[slot] = {};
    const auto fields = record.fields();
    for (std::size_t index = 0; index < fields.size() && taps_ > 0; ++index) {
        const auto tap = index_in(fields[index].key, keys::tap_stem);
        if (tap >= 1 && tap <= taps_ && fields[index].key.unit() == "V")
            layout.fields.emplace_back(tap - 1, index);
    }
    reports_sections_ = reports_sections_ || record.find(keys::peak_delta) != nullptr;
    if (const auto* total = record.find(keys::voltage); total != nullptr && !layout.fields.empty()) {
        layout.fields.emplace_back(taps_, static_cast<std::size_t>(total - fields.data()));
        layout.has_total = true;
    }
}

bool TapAligner::take(std::size_t slot, const Record& record, Time time) {
    const auto& layout = layouts_[slot];
    if (layout.has_total)
        before_ = latest_;
    else
        other_taps_message_ = record.message;
    for (const auto& [tap, index] : layout.fields) {
        const auto& field = record.fields()[index];
        latest_[tap] = field.has_number() ? Tap{field.number().value(), time, true, layout.has_total} : Tap{};
        decimals_ = std::max<int>(decimals_, field.decimals);
    }
    return layout.has_total && align(record.message == other_taps_message_);
}

bool TapAligner::finish() {
    if (uncertainty_)
        return false;
    for (auto& tap : latest_)
        tap.is_new = tap.time != no_time;
    return align(true);
}

/// Ioxus answers one request with two frames of one message, and those hold one measurement.
bool TapAligner::align(bool is_one_message) {
    const auto& total = latest_.back();
    const auto& total_before = before_.back();
    const bool can_interpolate = total.time != no_time && total_before.time != no_time;
    const double change = can_interpolate ? total.volts - total_before.volts : 0;
    std::shift_left(surprises_.begin(), surprises_.end(), 1);
    surprises_.back() = std::abs(change - std::exchange(last_change_, change));

    const bool is_complete = std::ranges::all_of(latest_, &Tap::is_new);
    for (auto& tap : latest_)
        tap.is_new = false;
    if (!is_complete || (!is_one_message && !can_interpolate))
        return false;
    double share = 1;
    uncertainty_ = 0;
    if (const auto other = std::ranges::find(latest_, false, &Tap::is_with_total);
        !is_one_message && other != latest_.end()) {
        const auto interval = std::max(total.time - total_before.time, 1us);
        share = std::clamp(seconds(other->time - total_before.time) / seconds(interval), 0.0, 1.0);
        uncertainty_ = 2 * std::max(std::ranges::max(surprises_) - noise_of_totals, 0.0) +
                       std::abs(change) * std::min(seconds(stamp_error) / seconds(interval), 1.0);
    }
    for (std::size_t tap = 0; tap <= taps_; ++tap)
        aligned_[tap] = latest_[tap].is_with_total ? std::lerp(before_[tap].volts, latest_[tap].volts, share)
                                                   : latest_[tap].volts;
    return true;
}

/// A change of load moves all sections alike, and so each tap by its share of the total.
double TapAligner::tap_after(std::size_t tap, double change_of_total) const {
    const double share = static_cast<double>(tap + 1) / (taps_ + 1);
    return aligned_[tap] + (latest_[tap].is_with_total ? share * change_of_total : 0);
}

std::vector<std::int64_t> TapAligner::counts_of(const Sections& sections) const {
    std::vector<std::int64_t> counts;
    counts.reserve(taps_ + 1);
    double below = 0;
    for (std::size_t tap = 0; tap <= taps_; ++tap) {
        const double volts = tap_after(tap, sections.assumed_change);
        counts.push_back(sections.rounded(volts - std::exchange(below, volts)).count);
    }
    return counts;
}

Sections TapAligner::sections_after(double change_of_total) const {
    Sections sections{0, std::numeric_limits<double>::max(), std::numeric_limits<double>::lowest(), decimals_,
                      change_of_total};
    double below = 0;
    for (std::size_t tap = 0; tap <= taps_; ++tap) {
        const double volts = tap_after(tap, change_of_total);
        sections.lowest = std::min(sections.lowest, volts - below);
        sections.highest = std::max(sections.highest, volts - below);
        below = volts;
    }
    sections.mean = below / (taps_ + 1);
    return sections;
}

std::optional<Sections> TapAligner::sections() const {
    if (!uncertainty_)
        return std::nullopt;
    // Ripple in step with the interval leaves no trace in the totals. Where the device reports its sections
    // itself nothing is lost by allowing for that too, since those are judged as well.
    return reports_sections_ ? sections_under_any_load() : most_even(*uncertainty_);
}

/// For a total that may be wrong by up to `reach`. The spread is convex in that error, so a ternary search
/// finds its minimum.
Sections TapAligner::most_even(double reach) const {
    double low = -reach;
    double high = reach;
    for (constexpr double precision = 0.002; high - low > precision;) {
        const double third = (high - low) / 3;
        if (sections_after(low + third).spread() < sections_after(high - third).spread())
            high -= third;
        else
            low += third;
    }
    return sections_after((low + high) / 2);
}

} // namespace canvolt
