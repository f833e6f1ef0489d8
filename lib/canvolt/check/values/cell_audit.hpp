#pragma once

#include "canvolt/check/values/spread_filter.hpp"
#include "canvolt/check/values/value_history.hpp"

#include <algorithm>
#include <limits>

namespace canvolt {

/// Holds each device's cells against its total and against the number of cells that its neighbours have. It
/// also gives the history their extremes and their spread.
class CellAudit {
public:
    CellAudit(const Pack& pack, ValueHistory& history, Findings& findings)
        : pack_{pack}, history_{history}, findings_{findings} {}

    void on_update(const Pack::Update& update) {
        if (slots_.includes(update))
            take(update);
    }
    void on_sweep(const Pack::Sweep& sweep);
    /// `everyone` is the whole device list.
    void judge(const Place& place, std::span<const DeviceInfo> everyone);

private:
    struct Voltage {
        double volts = 0;
        /// On the pack's clock, and as the log states it.
        Time time = no_time;
        Time logged = no_time;
    };
    /// Where a slot's fields are.
    struct Layout {
        std::optional<std::size_t> total;
        std::optional<std::size_t> is_measuring;
        std::optional<std::size_t> cell_max;
        std::optional<std::size_t> cell_min;
    };
    /// Sweeps in a row whose sum was too far from the total, all to the same side.
    struct Mismatch {
        int sweeps = 0;
        /// Of the first of them.
        Voltage sum;
        double total = 0;
    };
    /// How the sum swings around the total, by more than half of the tolerance.
    struct Swings {
        /// The sweeps in a row on the latest side.
        int run = 0;
        bool was_above = false;
        int reversals = 0;
        /// Below the total, and above it.
        std::array<int, 2> longest{};
        /// In volts, to each side: the widest difference, and the widest that lasted for three sweeps.
        std::array<double, 2> furthest{};
        std::array<double, 2> furthest_lasting{};
        std::array<double, 3> recent{};

        void note(double difference, double least);
        /// Ripple goes equally far to both sides, so what one side has beyond that is an offset.
        [[nodiscard]] bool is_lopsided(double tolerance) const;
    };
    struct Extent {
        double lowest = std::numeric_limits<double>::max();
        double highest = std::numeric_limits<double>::lowest();

        void note(double volts) {
            lowest = std::min(lowest, volts);
            highest = std::max(highest, volts);
        }
        [[nodiscard]] double width() const { return highest - lowest; }
    };
    /// A stretch in which a module is charged enough to measure its cells, and does not.
    struct Unmeasured {
        Voltage start;
        int reports = 0;
    };
    struct Module {
        std::vector<Layout> layouts;
        SpreadFilter spread;
        /// The most cells that a sweep has had with no value missing.
        std::size_t most_cells = 0;

        std::optional<Voltage> total;
        bool has_total_moved = false;
        /// The sum of the last sweep, while it waits for the next total.
        std::optional<Voltage> sum;
        int compared = 0;
        Mismatch current;
        Mismatch longest;
        Swings swings;
        Extent sums;
        Extent totals;

        Unmeasured unmeasured;
        bool was_unmeasured = false;
    };

    static Layout layout_of(const Record& record);
    void note_extremes(const Pack::Sweep& sweep, Module& module, int decimals);
    void note_measuring(const Pack::Update& update, Module& module, bool is_measuring, Decimal total);
    static void note_total(const Traits& traits, Module& module, Voltage total);
    static void compare(const Traits& traits, Module& module, double one_total, double other_total);
    static bool shows_ripple(const Module& module, double tolerance);
    void judge_sum(const Place& place, const Traits& traits, Module& module);
    void judge_cell_count(const Place& place, const Module& module, std::span<const DeviceInfo> everyone);
    void take(const Pack::Update& update);

    const Pack& pack_;
    ValueHistory& history_;
    Findings& findings_;
    std::vector<Module> modules_;
    /// The cells of the sweep at hand.
    std::vector<std::int64_t> counts_;
    SlotChoice slots_;
};

} // namespace canvolt
