#pragma once

#include "canvolt/protocol/match.hpp"

namespace canvolt {

/// What one family makes of a frame.
struct Claim {
    enum class Fit : std::uint8_t {
        /// Its sender's other frames rule it out.
        contradicted,
        /// It has the family's form, but content that a device would not send.
        misfit,
        fits,
        /// It fits, and agrees with its sender's other frames.
        agrees,
    };

    Match match;
    /// An index into `Families::all`.
    std::uint8_t family = 0;
    /// See `IdentifierHistory::choose_strand`.
    std::uint8_t strand = 0;
    Fit fit = Fit::fits;

    [[nodiscard]] bool fits() const { return fit >= Fit::fits; }
    [[nodiscard]] bool is_from_host() const { return canvolt::is_from_host(match.message->role); }
    /// Unique on a bus. What a host sends to a device says nothing on whether that is there, so it counts
    /// apart.
    [[nodiscard]] std::uint32_t sender() const { return device_sender() | (is_from_host() ? host_mark : 0); }
    [[nodiscard]] std::uint32_t device_sender() const {
        return std::uint32_t{family} << family_shift | match.sender;
    }

    static constexpr std::uint32_t host_mark = 1 << 16;
    static constexpr unsigned family_shift = 17;
};

/// What the families make of one frame.
struct Claims {
    /// More families than this never fit one frame by its length and its selectors.
    static constexpr std::size_t capacity = 4;

    std::array<Claim, capacity> list;
    std::uint8_t size = 0;
    /// Whatever comes later, the first is the owner; without any, the frame is nobody's.
    bool is_settled = false;

    /// Far cheaper than making another.
    void clear() {
        size = 0;
        is_settled = false;
    }
    [[nodiscard]] std::span<const Claim> all() const { return {list.data(), size}; }
};

} // namespace canvolt
