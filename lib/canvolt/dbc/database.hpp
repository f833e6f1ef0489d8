#pragma once

// What a DBC file says, as far as decoding needs it.

#include "canvolt/layout/bits.hpp"
#include "canvolt/record/decimal.hpp"

#include <vector>

namespace canvolt::dbc {

/// As the file states it. Bit 0 is the lowest of byte 0, and a big-endian signal starts at its highest bit.
struct Position {
    unsigned start = 0;
    unsigned width = 0;
    ByteOrder order = ByteOrder::little;
    bool is_signed = false;

    /// How many bits come before the signal's first, counted in its own byte order.
    [[nodiscard]] unsigned bits_before() const { return order == ByteOrder::little ? start : start ^ 7U; }
    /// The frame length that it takes to hold the signal.
    [[nodiscard]] unsigned end() const { return (bits_before() + width + 7) / 8; }
};

struct Range {
    std::uint64_t least;
    std::uint64_t most;

    friend auto operator<=>(const Range&, const Range&) = default;
};

struct ValueName {
    /// A negative one in two's complement.
    std::uint64_t raw;
    std::string text;
};

struct Signal {
    std::string name;
    std::string unit;
    Position position;
    bool is_float = false;
    Decimal factor;
    Decimal offset;
    std::vector<ValueName> value_names;
    /// For a multiplexed signal: the index of its multiplexor in the message, and the raw values that select
    /// it, in order and apart from each other.
    std::optional<std::size_t> multiplexor;
    std::vector<Range> selected_by;
};

struct Message {
    CanId id;
    std::string name;
    bool is_j1939 = false;
    /// Zero unless it is sent all the time.
    Duration cycle{};
    std::vector<Signal> signals;
};

/// No two messages have the same identifier, every signal fits its message, and multiplexors form no circle.
using Database = std::vector<Message>;

} // namespace canvolt::dbc
