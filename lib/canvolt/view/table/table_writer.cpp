#include "canvolt/view/table/table_writer.hpp"

#include "canvolt/record/csv_cells.hpp"

#include <numeric>

namespace canvolt {
namespace {

/// In the spool, in place of a column.
constexpr std::uint32_t end_of_row = 0xFFFF'FFFF;

/// Sorts `cell_2` before `cell_10`: each number is preceded by its length.
std::string in_natural_order(std::string_view key) {
    std::string sortable;
    while (!key.empty()) {
        const auto digits = static_cast<std::size_t>(std::ranges::find_if_not(key, is_digit) - key.begin());
        if (digits > 0)
            sortable.append({'0', static_cast<char>(digits)});
        const auto part = key.substr(0, std::max<std::size_t>(digits, 1));
        sortable += part;
        key.remove_prefix(part.size());
    }
    return sortable;
}

} // namespace

std::uint32_t TableWriter::add_column(const Place& place, std::string_view key) {
    if (columns_.size() == most_columns)
        fail(Status::io, "the table has more than {} columns, which is the limit; choose some with -d or -m",
             most_columns);
    columns_.push_back({place, std::string{key}});
    return static_cast<std::uint32_t>(columns_.size() - 1);
}

void TableWriter::set(std::uint32_t column, std::string_view cell) {
    if (columns_[column].cell == cell)
        return;
    set_now(column, cell);
    if (!has_header_)
        spool_.add(column, cell);
}

void TableWriter::set_now(std::uint32_t column, std::string_view cell) {
    size_of_cells_ = size_of_cells_ - columns_[column].cell.size() + cell.size();
    columns_[column].cell = cell;
}

void TableWriter::end_row(Time time) {
    size_ += columns_.size() + size_of_cells_;
    if (has_header_)
        write_row(time);
    else
        spool_.add(end_of_row, {reinterpret_cast<const char*>(&time), sizeof time});
}

void TableWriter::write_row(Time time) {
    char* out = time_.put(output_.reserve(2 * digit_room + order_.size() + size_of_cells_), time);
    for (const auto column : order_)
        out = put_short(put(out, ","), columns_[column].cell);
    output_.commit(put(out, "\n"));
}

/// Of the columns from `first` on. The bus is named only for a device that is on several.
std::vector<std::string> TableWriter::headings(std::size_t first) const {
    std::map<Device, std::set<std::string_view>> buses;
    for (const auto& column : columns_)
        buses[column.place.second].insert(column.place.first);
    std::vector<std::string> names;
    for (const auto& [place, key, cell] : std::span{columns_}.subspan(first)) {
        const auto& [bus, device] = place;
        const bool needs_bus = buses[device].size() > 1 && !bus.empty();
        names.push_back(text("{}{}{}/{}", needs_bus ? bus : "", needs_bus ? "/" : "", to_string(device), key));
    }
    return names;
}

void TableWriter::write_header() {
    std::vector<std::tuple<Device, std::string_view, std::string>> ranks;
    for (const auto& column : columns_)
        ranks.emplace_back(column.place.second, column.place.first, in_natural_order(column.key));
    order_.resize(columns_.size());
    std::iota(order_.begin(), order_.end(), 0U);
    std::ranges::sort(order_, [&ranks](auto one, auto other) { return ranks[one] < ranks[other]; });

    const auto names = headings(0);
    output_.write("time");
    for (const auto column : order_) {
        output_.commit(put_cell(put(output_.reserve(2 * names[column].size() + 4), ","), names[column]));
        set_now(column, {});
    }
    output_.write("\n");
    has_header_ = true;
    columns_told_ = columns_.size();

    spool_.drain([this](std::uint32_t column, std::string_view bytes) {
        if (column != end_of_row)
            return set_now(column, bytes);
        Time time;
        std::memcpy(static_cast<void*>(&time), bytes.data(), sizeof time);
        if (!output_.closed())
            write_row(time);
    });
}

void TableWriter::tell_left_out() {
    if (!has_header_ || columns_told_ == columns_.size())
        return;
    notify_(text("left out of the table, because its header was already written: {}; to get every column, make "
                 "the table from a log",
                 join(headings(columns_told_))));
    columns_told_ = columns_.size();
}

} // namespace canvolt
