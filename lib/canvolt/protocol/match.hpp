#pragma once

#include "canvolt/layout/message.hpp"

namespace canvolt {

/// How unlikely it is that a foreign frame would look like this one. Each step is a further kind of
/// structure, and the numbers are the points that `SenderEvidence` adds up. A faulty device loses none of what
/// it takes to be found.
enum class Evidence : std::int8_t {
    /// A fixed bit is wrong. It is a frame only of a device that is known already.
    against = -1,
    /// Readable, but anyone could have sent it: all zeros, or values outside the documented range.
    none = 0,
    /// A length and a few bits.
    weak = 1,
    /// Fixed bits and ranges hold.
    fair = 2,
    /// Also, values agree with each other, with the flags or with the identifier.
    strong = 3,
    /// They do so in two ways, or closely.
    compelling = 4,
    /// A key, a password or a long run of fixed bytes.
    proof = 6,
};

/// Collects the values in a frame that no sensor can give, such as 5.4 V from a converter that ends at 5 V.
struct SuspectValues {
    /// The first reason, as a literal; null while nothing is suspect.
    const char* why = nullptr;
    /// Bit N stands for byte N of the frame.
    std::uint8_t bytes = 0;

    constexpr void add_if(bool is_suspect, Bits place, const char* reason) {
        if (!is_suspect)
            return;
        why = why != nullptr ? why : reason;
        bytes |= byte_mask(place);
    }
    constexpr explicit operator bool() const { return why != nullptr; }

    static constexpr std::uint8_t byte_mask(Bits place) {
        return static_cast<std::uint8_t>((1U << place.end()) - (1U << place.byte));
    }
};

/// What a frame's content is worth as evidence, and what is wrong with it.
struct Weight {
    constexpr Weight(Evidence worth) : evidence{worth} {} // NOLINT(google-explicit-constructor)
    constexpr Weight(Evidence worth, SuspectValues found) : evidence{worth}, suspects{found} {}

    Evidence evidence;
    SuspectValues suspects;
};

constexpr Bits whole_frame = bytes(0, 8);

/// For a frame with one impossible part. The numbers that lie in `place` are suspect.
constexpr Weight impossible(Bits place, const char* why, Evidence evidence = Evidence::none) {
    return {evidence, {why, SuspectValues::byte_mask(place)}};
}

/// What a family makes of a frame on one of its identifiers.
struct Match {
    /// Null when the frame cannot be this family's: the wrong length, or an impossible selector.
    const Message* message = nullptr;
    /// Whom the frame is from, or for.
    Address device{};
    Evidence evidence = Evidence::none;
    /// As in `SuspectValues`.
    std::uint8_t suspect_bytes = 0;
    /// Whose presence the frame speaks for, as any number that is unique within the family.
    std::uint16_t sender = 0;
    /// As in `Record`.
    const char* flaw = nullptr;

    Match() = default;
    Match(const Message* layout, Address about, Weight weight, std::uint16_t from)
        : message{layout}, device{about}, evidence{weight.evidence},
          suspect_bytes{weight.suspects.bytes}, sender{from}, flaw{weight.suspects.why} {}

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

/// How a frame stands to the earlier ones of its sender.
enum class Agreement : std::uint8_t {
    unknown,
    agrees,
    /// A foreign node sent it, or the device is faulty.
    disagrees,
    /// The device says that it has no such part.
    contradicts,
};

/// The last frame that a family could read on each identifier of one bus.
class Recent {
public:
    virtual ~Recent() = default;
    /// Null if there was none. Only its length and data are set.
    [[nodiscard]] virtual const Frame* on(CanId id) const = 0;
};

/// `base`, and one step more for each sign that holds.
constexpr Evidence raised(Evidence base, std::initializer_list<bool> signs) {
    return static_cast<Evidence>(static_cast<int>(base) + std::ranges::count(signs, true));
}

constexpr Evidence evidence_if(bool holds, Evidence evidence, Evidence otherwise = Evidence::none) {
    return holds ? evidence : otherwise;
}

constexpr bool within(std::int64_t value, std::int64_t least, std::int64_t most) {
    return value >= least && value <= most;
}

/// Whether a value is within `most` of what it was.
constexpr bool stays_within(Bits place, std::uint64_t earlier, std::uint64_t later, std::int64_t most) {
    return within(place.in(later)-place.in(earlier), -most, most);
}

/// Whether a value that is not zero has changed by 5 % at most.
constexpr bool is_steady(Bits place, std::uint64_t earlier, std::uint64_t later) {
    return place.in(earlier) != 0 && stays_within(place, earlier, later, place.in(earlier) / 20);
}

/// No module's temperature changes by more degrees from one frame to the next.
constexpr std::int64_t largest_temperature_step = 15;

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
