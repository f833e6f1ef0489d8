#pragma once

#include "canvolt/pack/device_state.hpp"
#include "canvolt/view/table/table_writer.hpp"

namespace canvolt {

/// The latest value of each device's keys, each for as long as it is fresh.
class TableCells {
public:
    TableCells(const Families& families, TableWriter& writer) : families_{families}, writer_{writer} {}

    void take(const Record& record);
    /// Sets the writer's cells to what holds at `time`. Returns whether any has a value.
    bool show(Time time);
    /// Drops all values, and what was learnt of their periods.
    void forget();

private:
    struct Link {
        Key key;
        std::uint32_t column;
    };
    struct Speaker {
        DeviceState state;
        /// For each of its parts, the keys that it has ever had.
        std::vector<std::vector<Link>> links;
        bool measures_cells = true;
    };
    /// A part that has a column's key.
    struct Origin {
        const Speaker* speaker;
        std::size_t part;
        Key key;

        [[nodiscard]] const DeviceState::Part& latest() const { return speaker->state.parts()[part]; }
    };
    struct Column {
        std::vector<Origin> origins{};
        bool is_list = false;
        /// Up to this time, the writer has the right cell.
        Time shown_until = no_time;
        bool is_filled = false;
    };

    Speaker& speaker_at(const Place& place);
    void link_fields(Speaker& speaker, std::size_t part, const Record& record);
    std::uint32_t column_for(const Place& place, const Field& field);
    /// Null unless it is there, fresh and valid. Brings the column's `shown_until` down to when that may end.
    static const Field* field_at(Time time, const Origin& origin, Column& column);
    std::string_view newest_cell(Column& column, Time time);
    std::string_view united_cell(Column& column, Time time);

    const Families& families_;
    TableWriter& writer_;
    std::map<Place, Speaker> speakers_;
    std::map<std::pair<Place, std::string>, std::uint32_t> column_numbers_;
    std::vector<Column> columns_;
    std::string cell_;
};

} // namespace canvolt
