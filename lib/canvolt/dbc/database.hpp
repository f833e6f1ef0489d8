#pragma once

// What a DBC file says, as far as decoding and encoding need it.

#include "canvolt/layout/bits.hpp"
#include "canvolt/protocol/family.hpp"
#include "canvolt/record/decimal.hpp"

#include <algorithm>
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

/// What a signal means for its module, as the user states it.
struct SignalRole {
    enum class Kind : std::uint8_t { none, voltage, current, temperature, soc, cell, alarm };

    Kind kind = Kind::none;
    /// For a current that is positive while the module is discharged.
    bool is_reversed = false;
};

struct Signal {
    std::string name;
    /// What the file's statements call it, if `name` is a long name from an attribute.
    std::string short_name;
    SignalRole role;
    std::string unit;
    Position position;
    bool is_float = false;
    Decimal factor;
    Decimal offset;
    /// The file's `[min|max]`. Decoding does not use it.
    Decimal minimum;
    Decimal maximum;
    std::vector<ValueName> value_names;
    /// For a multiplexed signal: the index of its multiplexor in the message, and the raw values that select
    /// it, in order and apart from each other.
    std::optional<std::size_t> multiplexor;
    std::vector<Range> selected_by;
};

struct Message {
    CanId id;
    /// The identifier as the file writes it, with or without the mark for 29 bits.
    std::uint64_t number_in_file = 0;
    std::string name;
    /// In bytes.
    unsigned length = 0;
    bool is_j1939 = false;
    /// The file says that it is a CAN FD frame. One of more than 8 bytes is that too.
    bool is_fd = false;
    /// Zero unless it is sent all the time.
    Duration cycle{};
    /// The file says that it is sent only on events, on request or while something is active.
    bool is_sporadic = false;
    std::vector<Signal> signals;

    [[nodiscard]] bool has_roles() const {
        return std::ranges::any_of(signals,
                                   [](const Signal& one) { return one.role.kind != SignalRole::Kind::none; });
    }
};

/// No two messages have the same identifier, every signal fits its message, and multiplexors form no circle.
using Database = std::vector<Message>;

/// One device, as a DBC file and the options of `--dbc` describe it.
struct Description {
    Database database;
    Storage storage = Storage::none;
};

} // namespace canvolt::dbc
