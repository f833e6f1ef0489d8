#pragma once

#include <compare>
#include <cstdint>
#include <string>
#include <string_view>

namespace canvolt {

/// Where a device is within its family: `3` or `1.50`. With no parts it means all of the family.
struct Address {
    std::uint16_t first = 0;
    std::uint8_t second = 0;
    std::uint8_t parts = 0;

    constexpr Address() = default;
    constexpr explicit Address(unsigned only) : first{static_cast<std::uint16_t>(only)}, parts{1} {}
    constexpr Address(unsigned outer, unsigned inner)
        : first{static_cast<std::uint16_t>(outer)}, second{static_cast<std::uint8_t>(inner)}, parts{2} {}

    [[nodiscard]] constexpr bool is_everyone() const { return parts == 0; }
    /// True for itself and for what lies under it, as `1.5` does under `1`.
    [[nodiscard]] constexpr bool covers(Address other) const {
        return is_everyone() || *this == other || (parts < other.parts && first == other.first);
    }
    friend constexpr auto operator<=>(const Address&, const Address&) = default;
};

struct Device {
    /// Empty for what belongs to no device, such as an error frame. A device that a user's file declares
    /// is a family of its own, such as `dbc:load`, and has no address.
    std::string_view family;
    Address address;

    friend constexpr auto operator<=>(const Device&, const Device&) = default;
};

std::string to_string(Address address);
/// `family:address`, which is valid input.
std::string to_string(const Device& device);

} // namespace canvolt
