#pragma once

#include "canvolt/dbc/scaling.hpp"

namespace canvolt::dbc {

/// Takes one signal's bits from a frame.
class BitReader {
public:
    explicit BitReader(Position position);

    [[nodiscard]] bool fits(const Frame& frame) const { return end_ <= frame.length; }
    /// A signed value has its sign in all its upper bits.
    [[nodiscard]] std::uint64_t read(const Frame& frame) const;
    /// What `read` gave, without the sign in the bits above the signal.
    [[nodiscard]] std::uint64_t pattern_of(std::uint64_t raw) const {
        return raw << (64 - width_) >> (64 - width_);
    }

private:
    /// Eight bytes are loaded from here, and `skip_` bits of them come before the signal.
    std::uint8_t byte_;
    std::uint8_t skip_;
    std::uint8_t width_;
    std::uint8_t end_;
    ByteOrder order_;
    bool is_signed_;
};

/// One message, arranged for decoding.
class MessageDecoder {
public:
    /// `keys` has one for each signal, and must outlive this.
    MessageDecoder(std::vector<Signal> signals, std::span<const KeyDeclaration> keys);

    /// Adds the signals that the multiplexors select, as null where the frame is too short, and sets the page.
    void add_signals(const Frame& frame, Record& record) const { add_group(0, frame, record); }

private:
    struct Value {
        Key key;
        BitReader bits;
        Scaling scaling;
        /// In the order of their raw values.
        std::vector<ValueName> names;
        /// Whether the names are of states, and not of codes such as "no sensor" among measurements.
        bool is_enumeration;
    };
    struct Case {
        Range range;
        /// The highest value of this case and all before it, since ranges may overlap.
        std::uint64_t reach;
        std::size_t group;
    };
    struct Switch {
        BitReader bits;
        std::vector<Case> cases;
    };
    /// Signals that are there together, and the multiplexors among them.
    struct Group {
        std::vector<Value> values;
        std::vector<Switch> switches;
    };

    static void add_value(const Value& value, const Frame& frame, Record& record);
    void add_group(std::size_t group, const Frame& frame, Record& record) const;

    /// The first is in every frame.
    std::vector<Group> groups_;
};

} // namespace canvolt::dbc
