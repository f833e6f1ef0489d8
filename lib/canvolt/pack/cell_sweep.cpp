#include "canvolt/pack/cell_sweep.hpp"

#include "canvolt/pack/derived_keys.hpp"

namespace canvolt {

void SweepGatherer::learn_layout(std::size_t slot, const Record& record) {
    layouts_.resize(std::max(layouts_.size(), slot + 1));
    sweep_of_slot_.resize(layouts_.size());
    auto& layout = layouts_[slot];
    layout.clear();
    for (std::size_t field = 0; field < record.fields().size(); ++field) {
        if (const auto number = index_in(record.fields()[field].key, keys::cell_stem); number > 0)
            layout.push_back({number - 1, field});
    }
    if (layout.empty())
        return;
    std::ranges::sort(layout, {}, &CellField::cell);
    cell_count_ = std::max(cell_count_, layout.back().cell + 1);
    cells_.resize(cell_count_);
    slot_of_cell_.resize(cell_count_);
    for (const auto& one : layout)
        slot_of_cell_[one.cell] = slot;
}

void SweepGatherer::start() {
    ++sweeps_;
    filled_ = 0;
    is_open_ = true;
}

void SweepGatherer::add(std::size_t slot, const Record& record, Time time) {
    const bool is_repeated = std::exchange(sweep_of_slot_[slot], sweeps_) == sweeps_;
    // CAN may deliver a frame twice in a row. Any other repeat belongs to a sweep whose start was lost.
    if (std::exchange(last_slot_, slot) != slot && is_repeated)
        is_open_ = false;
    if (!is_open_ || is_repeated)
        return;
    for (const auto [cell, index] : layouts_[slot]) {
        const auto& field = record.fields()[index];
        cells_[cell] = {field.has_number() ? std::optional{field.number()} : std::nullopt, time};
    }
    filled_ += layouts_[slot].size();
}

} // namespace canvolt
