#pragma once

// The header of a table of frames: which column holds what.

#include <array>
#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

namespace canvolt {

enum class Column : std::uint8_t {
    time,
    /// The computer's time of day, beside the adapter's stamp.
    clock,
    id,
    extended,
    remote,
    error,
    fd,
    rate_switch,
    error_passive,
    direction,
    bus,
    length,
    length_code,
    /// All bytes in one cell.
    data,
    lost,
    /// The data once more, as letters.
    ascii,
    count,
};

struct TableColumns {
    static constexpr std::size_t absent = ~std::size_t{0};
    /// Headings after this many are ignored.
    static constexpr std::size_t most = 256;

    [[nodiscard]] std::size_t operator[](Column column) const {
        return places[static_cast<std::size_t>(column)];
    }
    [[nodiscard]] bool has(Column column) const { return (*this)[column] != absent; }

    char separator = ',';
    std::size_t count = 0;
    std::array<std::size_t, static_cast<std::size_t>(Column::count)> places{};
    /// Where each byte has a column.
    std::vector<std::size_t> bytes;
    /// Columns that describe a frame in words, such as `Ext` or `remote frame`.
    std::vector<std::size_t> kinds;
    std::vector<std::size_t> unread;

    /// What the header states, or what the program that writes such a header is known to use.
    std::optional<std::int64_t> nanoseconds_a_unit;
    std::optional<int> id_base;
    std::optional<int> data_base;
    std::uint64_t first_channel = 1;
    bool has_flags = false;
    bool times_are_whole = false;
    /// Whether the rows have whole numbers such as `8.0`.
    bool has_zero_fractions = false;
    bool times_may_be_gaps = false;
    bool data_may_be_base64 = false;
};

/// Nothing unless `line` names a column for the identifier and one for data. `stated_separator` is tried
/// before the usual ones.
std::optional<TableColumns> read_table_header(std::string_view line, std::string_view stated_separator = {});
/// The header that a known program would have put above `row`.
std::optional<TableColumns> imply_table_header(std::string_view row);

/// What a cell's words say of a frame.
struct FrameWords {
    /// Returns whether each word was known.
    bool add(std::string_view cell);

    bool extended = false;
    bool remote = false;
    bool error = false;
    bool fd = false;
    bool rate_switch = false;
    bool sent = false;
    bool overrun = false;
    /// A cell that should tell the frame's kind, and is not understood.
    std::string_view unknown;
};

} // namespace canvolt
