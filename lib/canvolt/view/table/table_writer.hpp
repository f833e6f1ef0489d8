#pragma once

#include "canvolt/pack/device_list.hpp"
#include "canvolt/support/digits.hpp"
#include "canvolt/view/table/spool.hpp"

namespace canvolt {

/// CSV with a `time` column and one for each `DEVICE/KEY`. The header has to come first and the columns are
/// known only at the end, so the rows are kept until `write_header`.
class TableWriter {
public:
    /// Four times what a spreadsheet opens.
    static constexpr std::size_t most_columns = 1 << 16;

    TableWriter(Output& output, Notify notify) : output_{output}, notify_{std::move(notify)} {}

    /// Returns its number. After the header, the column is left out, and `tell_left_out` says so.
    std::uint32_t add_column(const Place& place, std::string_view key);
    /// From the next row on. `cell` is CSV already.
    void set(std::uint32_t column, std::string_view cell);
    void end_row(Time time);

    /// About how many bytes the rows so far have, whether they are written yet or not.
    [[nodiscard]] std::uint64_t size() const { return size_; }

    /// With the rows so far. Later ones are written as they end.
    void write_header();
    [[nodiscard]] bool has_header() const { return has_header_; }
    /// Names the columns that have been left out since the last call.
    void tell_left_out();
    [[nodiscard]] std::size_t left_out() const { return has_header_ ? columns_.size() - order_.size() : 0; }

private:
    struct Column {
        Place place;
        std::string key;
        std::string cell{};
    };

    [[nodiscard]] std::vector<std::string> headings(std::size_t first) const;
    void set_now(std::uint32_t column, std::string_view cell);
    void write_row(Time time);

    Output& output_;
    Notify notify_;
    std::vector<Column> columns_;
    /// The columns that the header has, from left to right.
    std::vector<std::uint32_t> order_;
    std::size_t columns_told_ = 0;
    std::size_t size_of_cells_ = 0;
    std::uint64_t size_ = 0;
    bool has_header_ = false;
    Spool spool_;
    TimeWriter time_;
};

} // namespace canvolt
