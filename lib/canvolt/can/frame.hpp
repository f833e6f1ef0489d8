#pragma once

#include "canvolt/can/bitrate.hpp"
#include "canvolt/support/time.hpp"

#include <array>
#include <compare>
#include <cstdint>
#include <initializer_list>
#include <span>
#include <string>
#include <string_view>

namespace canvolt {

/// An 11-bit or a 29-bit identifier. The same number in the other format is another identifier.
struct CanId {
    static constexpr std::uint32_t largest_standard = 0x7FF;
    static constexpr std::uint32_t largest_extended = 0x1FFF'FFFF;
    /// The kernel's and the DBC format's mark for 29 bits.
    static constexpr std::uint32_t extended_flag = 0x8000'0000;

    std::uint32_t value = 0;
    bool extended = false;

    [[nodiscard]] constexpr std::uint32_t flagged() const { return value | (extended ? extended_flag : 0); }
    [[nodiscard]] constexpr bool valid() const {
        return value <= (extended ? largest_extended : largest_standard);
    }
    friend constexpr auto operator<=>(const CanId&, const CanId&) = default;
};

enum class FrameType : std::uint8_t { data, remote, fd, error };

/// As seen from the host that recorded the frame.
enum class Direction : std::uint8_t { unknown, received, sent };

struct Frame {
    static constexpr std::size_t classic_size = 8;
    static constexpr std::size_t fd_size = 64;
    /// The kernel's mark on the identifier of an error frame, as logs show it.
    static constexpr std::uint32_t error_flag = 0x2000'0000;

    /// For an error frame, the kernel's error classes.
    CanId id;
    FrameType type = FrameType::data;
    Direction direction = Direction::unknown;
    std::uint8_t length = 0;
    /// For FD, the kernel's flags, such as bit-rate switch. Otherwise a length code from 9 to 15, or 0.
    std::uint8_t extra = 0;
    Time time = no_time;
    /// The interface's name, from `bus_name`; empty where a log gives none.
    std::string_view bus;
    /// Of the first eight bytes, those past `length` are zero.
    std::array<std::uint8_t, fd_size> data{};

    Frame() = default;
    Frame(CanId identifier, std::initializer_list<std::uint8_t> payload);

    [[nodiscard]] std::span<const std::uint8_t> bytes() const {
        return {data.data(), type == FrameType::remote ? 0U : length};
    }
    /// Equal on the wire, whenever and wherever it was seen.
    [[nodiscard]] bool same_content(const Frame& other) const;
};

/// The lengths that the 16 length codes of CAN FD stand for.
inline constexpr std::array<std::uint8_t, 16> fd_lengths{0, 1, 2, 3, 4, 5, 6, 7, 8, 12, 16, 20, 24, 32, 48, 64};

/// The bits that a frame takes on the wire, with the gap after it and typical bit stuffing.
inline std::int64_t wire_bits(const Frame& frame) {
    const auto bits = (frame.id.extended ? 67 : 47) + 8 * std::ssize(frame.bytes());
    return bits + bits / 10;
}
Duration wire_time(const Frame& frame, Bitrate rate);

constexpr std::size_t most_buses = 64;
constexpr std::size_t longest_bus_name = 32;

/// A copy of `name` that lasts as long as the process, so that frames can refer to it.
/// Equal names give the same copy. More than `most_buses` names is an error.
std::string_view bus_name(std::string_view name);
/// For a process that reads unrelated logs one after the other. No frame from before may be used afterwards.
void forget_bus_names();

} // namespace canvolt
