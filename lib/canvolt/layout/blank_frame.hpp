#pragma once

#include "canvolt/layout/placement.hpp"

namespace canvolt {

/// `KEY=VALUE`, as the user types it.
struct TypedValue {
    std::string key;
    std::string value;
};

/// One frame of one device's message, with its fixed bytes but no values. `encode` fills it in, and `explain`
/// finds in it where each value lies.
struct BlankFrame {
    /// Raw values that the document allows for a key. A key can have several such ranges.
    struct Allowed {
        std::string_view key;
        std::int64_t least;
        std::int64_t most;
    };

    /// The frame has the message's greatest length, and is full of `filler`.
    BlankFrame(CanId id, const Message& layout, std::uint8_t filler = 0);
    explicit BlankFrame(const Placement& placement);

    BlankFrame& put(Bits place, std::int64_t raw);
    /// Where a signal of this message lies in this frame.
    [[nodiscard]] Bits place_of(Bits in_layout) const;

    const Message* message;
    /// It grows if a value lies beyond its length, for messages that are only as long as their content.
    Frame frame;
    std::vector<Signal> signals;
    /// As in `DecodeOptions`.
    unsigned skip = 0;
    bool swapped = false;
    std::optional<Scale> count_scale;

    /// Numbers the frames of a message that has several. Two blank frames with the same name, direction and
    /// page are alternatives, and the first that can hold the values is used.
    unsigned page = 0;
    /// Whether it is built when no value is given at all.
    bool is_usual = true;
    /// A key that the identifier stands for, such as the group of a broadcast.
    std::optional<TypedValue> implied;
    /// For keys whose neutral value is not zero. Here and in `allowed`, keys that the message lacks are
    /// ignored.
    std::vector<TypedValue> defaults;
    std::vector<Allowed> allowed;
    /// The bytes for the text of a `custom` signal, where they are neither that text nor its hex digits.
    std::vector<std::uint8_t> (*spell)(std::string_view typed) = nullptr;
    /// For a message whose values run across several frames. `frame` then holds all of them in one piece.
    std::vector<Frame> (*split)(const Frame& whole) = nullptr;
};

} // namespace canvolt
