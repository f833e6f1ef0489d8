#pragma once

#include "canvolt/can/frame_text.hpp"
#include "canvolt/logread/table/table_columns.hpp"
#include "canvolt/logread/text/line_shapes.hpp"
#include "canvolt/logread/timeline.hpp"
#include "canvolt/table/times.hpp"

namespace canvolt {

/// Puts a log's column of times on its timeline, and chooses the unit where the header names none.
class TableTimes {
public:
    TableTimes(Lines& lines, Timeline& timeline) : lines_{lines}, timeline_{timeline} {}

    /// Decides what the column holds, from its first cells.
    void detect_format(const TableColumns& columns, std::vector<std::string_view> cells);
    /// Leaves `stamp` empty in a table whose times are gone. `clock` is the cell of `Column::clock`.
    Flaw read(std::string_view cell, std::string_view clock, std::optional<Stamp>& stamp);

private:
    void detect_clock(std::string_view first);
    void detect_number(const TableColumns& columns, const std::vector<std::string_view>& cells);
    std::int64_t guess_unit(const TableColumns& columns, std::string_view first, double mean_step);
    void drop_times();
    Flaw read_number(std::string_view cell, std::optional<Stamp>& stamp);
    std::string_view without_grouping(std::string_view cell);
    [[nodiscard]] bool is_rounded(std::string_view cell) const;

    Lines& lines_;
    Timeline& timeline_;
    /// Absent where the table has no usable times.
    std::optional<TimeStyle> style_;
    std::int64_t unit_ = time_unit::second;
    /// What separates thousands, if anything does.
    std::optional<char> grouping_;
    bool must_be_whole_ = false;
    bool follows_clock_ = false;
    std::string ungrouped_;
};

} // namespace canvolt
