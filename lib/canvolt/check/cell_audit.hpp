#pragma once

#include "canvolt/check/findings.hpp"

namespace canvolt {

/// Gathers each device's cells and taps sweep by sweep, and holds the cells against the device's total and
/// against the number that its neighbours have.
class CellAudit {
public:
    /// Hears what `add_derived` makes of a whole sweep, or of a summary.
    using TakeDerived = std::function<void(std::size_t device, const Record& derived)>;

    CellAudit(const Pack& pack, Findings& findings) : pack_{pack}, findings_{findings} {}

    void set_derived_sink(TakeDerived sink) { take_derived_ = std::move(sink); }
    void on_update(const Pack::Update& update);
    void judge(const Place& place, std::span<const DeviceInfo> everyone);

private:
    struct Sample {
        double volts = 0;
        Time time = no_time;
    };
    /// Which of a part's fields are cells, and which is the total.
    struct Layout {
        unsigned first_cell = 0;
        std::optional<std::size_t> total;
        bool has_last_tap = false;
        bool has_extremes = false;
    };
    struct Module {
        std::vector<Layout> layouts;
        /// Of the sweep under way.
        std::vector<Decimal> cells;
        Time sweep_start = no_time;
        bool is_unbroken = false;
        std::uint64_t sweeps = 0;
        /// The most cells that any sweep had, and the highest number that any cell had.
        std::size_t most_cells = 0;
        std::size_t highest_cell = 0;
        /// The sum of the last whole sweep, while it waits for a total.
        std::optional<Sample> sum;
        std::optional<Sample> total;
        int mismatches = 0;
    };

    void note_cells(const Pack::Update& update, Module& module, unsigned first);
    void close_sweep(const Place& place, const Traits& traits, std::size_t device);
    void derive_from_taps(const Pack::Update& update);
    void note_total(const Place& place, const Traits& traits, Module& module, Sample total);
    void compare(const Place& place, const Traits& traits, Module& module, double lowest, double highest,
                 int times);

    const Pack& pack_;
    Findings& findings_;
    TakeDerived take_derived_;
    std::vector<Module> modules_;
    Record derived_;
};

} // namespace canvolt
