#pragma once

#include "canvolt/family/valence/messages.hpp"

namespace canvolt::valence {

/// What an identifier carries, worked out from the layout tables at compile time.
struct Route {
    enum class Kind : std::uint8_t { none, of_bms, of_cells, of_series, of_bitmap };

    Kind kind = Kind::none;
    /// The row in that kind's table; for cells, which of the module's two identifiers it is.
    std::uint8_t row = 0;
    /// The BMS for `of_bms`; otherwise the frame's first module.
    std::uint8_t number = 0;
};

inline constexpr auto routes = [] {
    std::array<Route, CanId::largest_standard + 1> table{};
    const auto add = [&table](std::uint32_t id, Route::Kind kind, std::size_t row, unsigned number) {
        table.at(id) = {kind, static_cast<std::uint8_t>(row), static_cast<std::uint8_t>(number)};
    };
    for (std::size_t row = 0; row < per_bms.size(); ++row) {
        for (unsigned bms = 1; bms <= last_bms; ++bms)
            add(per_bms[row].id(bms).value, Route::Kind::of_bms, row, bms);
    }
    for (unsigned index = 0; index < 2 * last_module; ++index)
        add(first_cells_id + index, Route::Kind::of_cells, index % 2, index / 2 + 1);
    for (std::size_t row = 0; row < series.size(); ++row) {
        for (unsigned frame = 0; frame < series[row].frames(); ++frame)
            add(series[row].first_id + frame, Route::Kind::of_series, row,
                frame * series[row].modules_a_frame + 1);
    }
    for (std::size_t row = 0; row < bitmaps.size(); ++row)
        add(bitmaps[row].id, Route::Kind::of_bitmap, row, 1);
    return table;
}();

constexpr Route route_of(CanId id) {
    return id.extended ? Route{} : routes[id.value & CanId::largest_standard];
}

} // namespace canvolt::valence
