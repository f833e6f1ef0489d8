#pragma once

#include "canvolt/protocol/match.hpp"

namespace canvolt {

/// What one family makes of a frame.
struct Claim {
    enum class Fit : std::uint8_t {
        /// The sender's other frames rule it out, as when a BMS says that it has no such module.
        contradicted,
        /// It has the family's form, but content that a device would not send.
        misfit,
        /// A misfit whose other values continue the device's last good frame, as when one sensor has failed.
        faulty,
        fits,
        /// It fits, and agrees with its sender's other frames.
        agrees,
    };

    Match match;
    /// An index into `Families::all`.
    std::uint8_t family = 0;
    /// See `IdentifierHistory::choose_track`.
    std::uint8_t track = 0;
    Fit fit = Fit::fits;

    [[nodiscard]] bool fits() const { return fit >= Fit::fits; }
    [[nodiscard]] bool is_from_host() const { return canvolt::is_from_host(match.message->role); }
    /// A number that is unique on a bus. A request does not prove that its device is there, so a host that
    /// talks to a device has another number than the device.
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
    /// No later frame can change the result: the first claim wins, and with none the frame is foreign.
    bool is_final = false;

    /// Much cheaper than constructing a new one for each frame.
    void clear() {
        size = 0;
        is_final = false;
    }
    [[nodiscard]] std::span<const Claim> all() const { return {list.data(), size}; }
};

} // namespace canvolt
