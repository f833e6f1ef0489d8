#pragma once

#include "canvolt/logread/table/table_columns.hpp"
#include "canvolt/logread/table/table_times.hpp"
#include "canvolt/logread/text/line_format.hpp"
#include "canvolt/table/rows.hpp"

namespace canvolt {

/// A table with a frame in each row, and columns that are known by their names. A program whose tables need
/// more than a name in table_columns.cpp overrides a step.
class TableReader : public LineFormat {
public:
    using LineFormat::LineFormat;

protected:
    /// For a line above the header.
    virtual void read_title(std::string_view /*line*/) {}
    [[nodiscard]] virtual std::optional<TableColumns> columns_for_row(std::string_view row) const {
        return imply_table_header(row);
    }
    /// Before the first row is read, with the times of the first rows.
    virtual void detect_times(const std::vector<std::string_view>& cells) {
        times_.detect_format(*columns_, cells);
    }
    virtual Flaw read_time(std::string_view cell) {
        return times_.read(cell, cell_of(Column::clock), places_.stamp);
    }
    /// Returns whether the cell was understood.
    virtual bool read_kind(std::string_view cell, FrameWords& words) const { return words.add(cell); }

    std::optional<TableColumns> columns_;
    std::string stated_separator_;

private:
    Flaw parse(std::string_view line, Frame& frame) final;
    void split_row(std::string_view line);
    void start_table(TableColumns columns);
    void detect_formats(std::string_view first_row);
    void detect_bases(const BaseEvidence& of_ids, const BaseEvidence& of_data);
    Flaw parse_row(std::string_view line, Frame& frame);
    FrameWords read_words();
    void doubt_kind(std::string_view cell, const Frame& frame);
    Flaw read_data(std::string_view line, Frame& frame);
    std::optional<std::size_t> read_data_cell(std::string_view text, Frame& frame);
    std::size_t read_byte_cells(Frame& frame);
    bool read_byte(std::string_view digits, int base, std::size_t index, Frame& frame);
    Flaw choose_length(std::size_t found, Frame& frame) const;
    [[nodiscard]] bool may_be_cut(std::string_view line, const Frame& frame) const;
    void mark_unread(std::string_view line, const Frame& frame);

    [[nodiscard]] std::string_view cell_at(std::size_t place) const { return cell_in(cells_, place); }
    [[nodiscard]] std::string_view cell_of(Column column) const { return cell_at((*columns_)[column]); }
    [[nodiscard]] std::size_t place_of_byte(std::size_t index) const;
    [[nodiscard]] std::string_view data_text() const;
    [[nodiscard]] std::optional<std::uint64_t> stated_length() const;
    [[nodiscard]] bool has_base64() const;

    TableTimes times_{lines_, timeline_};
    RowCells cells_;
    bool knows_formats_ = false;
    bool doubts_kinds_ = false;
    int id_base_ = 16;
    int data_base_ = 16;
};

} // namespace canvolt
