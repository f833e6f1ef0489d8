#pragma once

#include "canvolt/pack/pack.hpp"
#include "canvolt/view/table/table_writer.hpp"

namespace canvolt {

/// Fills a table's cells from the latest values in a pack. The pack decides for how long each is fresh.
class TableCells {
public:
    explicit TableCells(TableWriter& writer) : writer_{writer} {}

    void take(const Pack::Update& update);
    /// Sets the writer's cells to the values that are fresh at `time`, on the pack's clock. Returns whether any
    /// cell has a value.
    bool show(Time time);
    /// Empties all cells until their messages come again.
    void clear();

private:
    /// One message slot of one device, as in `DeviceState::slots`.
    struct Slot {
        /// Every column that it has ever had a field for.
        std::vector<std::uint32_t> columns;
        /// Counts the table's updates; 0 until the slot has had one.
        std::uint64_t last_update = 0;
        Time fresh_until = no_time;
        bool has_news = false;
        bool is_fresh = false;
        bool says_if_cells_are_measured = false;
    };
    struct DeviceSlots {
        const DeviceState* state = nullptr;
        std::vector<Slot> slots;
        /// No cell of the device changes up to this time, unless it sends something.
        Time unchanged_until = never;
        bool measures_cells = true;
    };
    /// A slot that has a column's key. Several can, as with `alarms`.
    struct Origin {
        std::size_t device;
        std::size_t slot;
        /// Absent while the slot's latest record lacks the key, as it lacks a suspect value most of the time.
        std::optional<std::size_t> field;
    };
    struct Column {
        std::vector<Origin> origins{};
        bool is_list = false;
        bool is_about_cells = false;
        bool is_due = false;
        bool is_filled = false;
        /// The number in the writer's cell, as count and decimals; absent for any other value.
        std::optional<std::pair<std::int64_t, int>> number{};
    };

    void link_fields(const Pack::Update& update, Slot& slot);
    std::uint32_t column_for(const Record& record, const Field& field);
    void find_changes(DeviceSlots& device, Time time);
    void mark_due(const Slot& slot);
    void mark_changed(const Slot& slot, const Record& record);
    void mark_due(std::uint32_t column);
    [[nodiscard]] const Record& record_of(const Origin& origin) const;
    /// Null unless it is there and fresh.
    [[nodiscard]] const Field* field_of(const Origin& origin, const Column& column) const;
    void show_newest(std::uint32_t number, Column& column);
    [[nodiscard]] std::string merged_list(const Column& column) const;
    void set_cell(std::uint32_t number, std::string_view cell);

    TableWriter& writer_;
    /// By `Pack::Update::device`.
    std::vector<DeviceSlots> devices_;
    std::map<std::pair<Place, std::string>, std::uint32_t> column_numbers_;
    std::vector<Column> columns_;
    /// The columns whose cells may have changed.
    std::vector<std::uint32_t> due_;
    std::size_t filled_cells_ = 0;
    std::uint64_t updates_ = 0;
    std::string buffer_;
};

} // namespace canvolt
