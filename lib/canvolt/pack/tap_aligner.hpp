#pragma once

#include "canvolt/protocol/family.hpp"

namespace canvolt {

/// The voltages between a module's neighbouring taps, in brief.
struct Sections {
    double mean = 0;
    double lowest = 0;
    double highest = 0;
    /// The decimals of the taps.
    int decimals = 0;
    /// The change of the total between the frames that these rest on.
    double assumed_change = 0;

    [[nodiscard]] double spread() const { return highest - lowest; }
    [[nodiscard]] Decimal rounded(double volts) const;
};

/// Brings a module's taps to one moment. Maxwell sends tap 3 with the total, and the other taps a third of an
/// interval later. A load step of 300 A in between moves the total by 5 V, which would look like an imbalance.
///
/// So the frame with the total is interpolated to the time of the other taps. How far that can be wrong follows
/// from how far the latest totals were from a straight line.
class TapAligner {
public:
    explicit TapAligner(unsigned taps)
        : taps_{taps}, latest_(taps + 1), before_(taps + 1), aligned_(taps + 1) {}

    /// Notes which fields are taps. Call it when a message slot is new or has new keys.
    void learn_layout(std::size_t slot, const Record& record);
    [[nodiscard]] bool has_taps(std::size_t slot) const { return !layouts_[slot].fields.empty(); }
    /// Takes a record that `has_taps`. Returns true if it completes a set of taps.
    bool take(std::size_t slot, const Record& record, Time time);
    /// After the last frame. Returns true if that gives a first set, from a log with only one round.
    bool finish();

    /// Of the last complete set: the most even sections that its frames allow. Under a steady load or none,
    /// these are simply the sections. Absent before the first set.
    [[nodiscard]] std::optional<Sections> sections() const;
    /// The same, if the load may have changed by any amount between the frames.
    [[nodiscard]] Sections sections_under_any_load() const { return most_even(aligned_.back()); }
    /// Each of those sections, from the lowest tap up, in counts of `Sections::decimals`.
    [[nodiscard]] std::vector<std::int64_t> counts_of(const Sections& sections) const;

private:
    struct Tap {
        double volts = 0;
        Time time = no_time;
        /// It has come since the last total.
        bool is_new = false;
        /// It comes in the frame that has the total.
        bool is_with_total = false;
    };
    struct Layout {
        /// Pairs of a tap, from 0, and a field. The total counts as the last tap.
        std::vector<std::pair<std::size_t, std::size_t>> fields;
        bool has_total = false;
    };

    bool align(bool is_one_message);
    [[nodiscard]] double tap_after(std::size_t tap, double change_of_total) const;
    [[nodiscard]] Sections most_even(double reach) const;
    [[nodiscard]] Sections sections_after(double change_of_total) const;

    unsigned taps_;
    std::vector<Layout> layouts_;
    std::vector<Tap> latest_;
    /// `latest_` as it was before the last total came.
    std::vector<Tap> before_;
    std::vector<double> aligned_;
    std::string_view other_taps_message_;
    double last_change_ = 0;
    /// How far each of the latest totals was from the line through the two before it.
    std::array<double, 3> surprises_{};
    /// How far the total may have been from its interpolated value. Absent before the first set.
    std::optional<double> uncertainty_;
    int decimals_ = 0;
    /// The device reports its highest and lowest section itself.
    bool reports_sections_ = false;
};

} // namespace canvolt
