#pragma once

#include "canvolt/can/frame_text.hpp"
#include "canvolt/logread/table/table_columns.hpp"
#include "canvolt/logread/text/line_shapes.hpp"
#include "canvolt/logread/timeline.hpp"

namespace canvolt {

/// Reads a table's column of times, which may hold numbers in any unit, times of day, dates, or what a
/// spreadsheet made of them.
class TableTimes {
public:
    TableTimes(Lines& lines, Timeline& timeline) : lines_{lines}, timeline_{timeline} {}

    /// Decides what the column holds, from its first cells.
    void settle(const TableColumns& columns, std::vector<std::string_view> cells);
    /// Leaves `stamp` empty in a table whose times are gone. `clock` is the cell of `Column::clock`.
    Flaw read(std::string_view cell, std::string_view clock, std::optional<Stamp>& stamp);

private:
    enum class Style : std::uint8_t { none, number, days, clock, date };

    void settle_clock(std::string_view first);
    void settle_number(const TableColumns& columns, const std::vector<std::string_view>& cells);
    std::int64_t guess_unit(const TableColumns& columns, std::string_view first, double mean_step);
    void give_up();
    Flaw read_number(std::string_view cell, std::optional<Stamp>& stamp);
    std::string_view without_grouping(std::string_view cell);
    [[nodiscard]] bool is_rounded(std::string_view cell) const;

    Lines& lines_;
    Timeline& timeline_;
    Style style_ = Style::none;
    std::int64_t unit_ = time_unit::second;
    /// What separates thousands, if anything does.
    std::optional<char> grouping_;
    bool must_be_whole_ = false;
    bool follows_clock_ = false;
    std::string ungrouped_;
};

} // namespace canvolt
