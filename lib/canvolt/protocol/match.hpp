#pragma once

#include "canvolt/layout/message.hpp"

namespace canvolt {

/// How unlikely it is that someone else's frame would look like this one. It must not depend on the device's
/// health. The numbers are points towards `proof`.
enum class Evidence : std::uint8_t {
    /// Readable, but anyone could have sent it: all zeros, or values outside the documented range.
    none = 0,
    /// Little structure. Repeating it adds nothing.
    weak = 1,
    /// Fixed bits and ranges hold. Three of them confirm a sender.
    fair = 2,
    /// Also a cross-check holds, such as a counter or an echoed address. Two of them confirm a sender.
    strong = 3,
    proof = 6,
};

/// What a family makes of a frame on one of its identifiers.
struct Match {
    /// Null when the frame cannot be this family's: the wrong length, or an impossible selector.
    const Message* message = nullptr;
    /// Whom the frame is from, or for.
    Address device{};
    Evidence evidence = Evidence::none;
    /// Whose presence the frame speaks for, as any number that is unique within the family.
    std::uint16_t sender = 0;

    explicit operator bool() const { return message != nullptr; }
};

/// A match, unless the message is null or does not allow the frame's length. `weigh` is called only then.
template <typename Weigh>
Match match_if_length_fits(const Message* message, const Frame& frame, Address device, std::uint16_t sender,
                           Weigh weigh) {
    if (message == nullptr || !message->length.allows(frame.length))
        return {};
    return {message, device, weigh(), sender};
}

constexpr Evidence evidence_if(bool holds, Evidence evidence, Evidence otherwise = Evidence::none) {
    return holds ? evidence : otherwise;
}

constexpr bool within(std::int64_t value, std::int64_t least, std::int64_t most) {
    return value >= least && value <= most;
}

/// Whether the frame's bytes from `first` up to `end` all equal `filler`.
inline bool filled_with(const Frame& frame, unsigned first, unsigned end, std::uint8_t filler) {
    const auto mask = first < end ? bytes(first, end - first).mask() << (8 * first) : 0;
    return ((payload_word(frame) ^ (0x0101'0101'0101'0101 * std::uint64_t{filler})) & mask) == 0;
}

/// Where a message's signals end, and no earlier than `least`.
constexpr unsigned signals_end(const Message& message, unsigned least) {
    for (const auto& signal : message.signals) {
        least = std::max(least, signal.place.end());
        for (const auto& name : signal.names)
            least = std::max(least, name.place.end());
    }
    return least;
}

} // namespace canvolt
