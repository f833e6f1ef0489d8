#pragma once

#include "canvolt/table/numbers.hpp"

#include <string>
#include <vector>

namespace canvolt::health {

/// Which columns of a table hold a curve, and how they are written.
struct CurveLayout {
    struct Column {
        std::size_t index;
        Notation notation;

        /// Empty where the row is too short.
        [[nodiscard]] std::string_view in(const std::vector<std::string>& row) const {
            return index < row.size() ? row[index] : std::string_view{};
        }
    };

    /// A blank stands for any number of them.
    char separator;
    /// Titles, settings, names and units.
    std::size_t lines_before_data;
    Column time;
    std::optional<Column> volts{};
    std::optional<Column> amps{};

    [[nodiscard]] std::vector<std::string> cells_of(std::string_view line) const;
};

/// From the start of a plain text. Absent if that is no table of time and the `wanted` voltage or current.
/// Throws an error with `name` where two columns could each be the one.
std::optional<CurveLayout> find_layout(std::string_view start, Dimension wanted, std::string_view name);

} // namespace canvolt::health
