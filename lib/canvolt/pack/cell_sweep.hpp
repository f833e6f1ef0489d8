#pragma once

#include "canvolt/protocol/family.hpp"

#include <utility>

namespace canvolt {

struct CellSample {
    /// Absent for a cell that was suspect or was not measured.
    std::optional<Decimal> volts;
    /// When its frame came, on the pack's clock.
    Time time = no_time;
};

/// Gathers one device's cells, which come a few to a frame, into sweeps. A sweep starts with the frame that
/// holds cell 1, and is complete when every cell has come. One that lost a frame is dropped.
class SweepGatherer {
public:
    explicit SweepGatherer(const Traits& traits)
        : stated_cells_{traits.cell_sum.cells}, cell_count_{std::max(stated_cells_, traits.fewest_cells)} {}

    /// Notes which fields are cells. Call it when a message slot is new or has new keys.
    void learn_layout(std::size_t slot, const Record& record);
    [[nodiscard]] bool has_cells(std::size_t slot) const { return !layouts_[slot].empty(); }

    /// Takes a record that `has_cells`, and calls `emit` with each sweep that this completes.
    template <typename Emit>
    void take(std::size_t slot, const Record& record, Time time, const Emit& emit) {
        if (layouts_[slot].front().cell == 0) {
            finish(emit);
            start();
        }
        add(slot, record, time);
        if (knows_cell_count() && filled_ == cell_count_)
            finish(emit);
    }
    /// Ends the sweep under way, and emits it if it is complete.
    template <typename Emit>
    void finish(const Emit& emit) {
        if (std::exchange(is_open_, false) && filled_ == cell_count_)
            emit(std::span<const CellSample>{cells_});
    }

    /// By cell: the message slot that it comes in. Cells with the same slot come in one frame.
    [[nodiscard]] std::span<const std::size_t> slot_of_cell() const { return slot_of_cell_; }
    /// How many sweeps have started, complete or not.
    [[nodiscard]] std::uint64_t sweeps_started() const { return sweeps_; }
    /// As the family states it, or else the highest cell number so far.
    [[nodiscard]] std::size_t cell_count() const { return cell_count_; }

private:
    struct CellField {
        /// From 0.
        std::size_t cell;
        std::size_t field;
    };

    void start();
    void add(std::size_t slot, const Record& record, Time time);
    /// A Millswood balancer has four to six cells, and only its frames show how many. After two sweeps the
    /// number is taken as known, and a sweep need not wait for the start of the next.
    [[nodiscard]] bool knows_cell_count() const { return stated_cells_ > 0 || sweeps_ > 2; }

    /// By message slot, in the order of the cells.
    std::vector<std::vector<CellField>> layouts_;
    /// By message slot: the sweep in which it last came.
    std::vector<std::uint64_t> sweep_of_slot_;
    std::vector<CellSample> cells_;
    std::vector<std::size_t> slot_of_cell_;
    unsigned stated_cells_;
    std::size_t cell_count_;
    std::size_t filled_ = 0;
    std::size_t last_slot_ = 0;
    std::uint64_t sweeps_ = 0;
    bool is_open_ = false;
};

} // namespace canvolt
