#pragma once

#include <compare>
#include <cstdint>
#include <string>
#include <string_view>

namespace canvolt {

struct Bitrate {
    std::uint32_t bits_per_second = 0;

    friend constexpr auto operator<=>(const Bitrate&, const Bitrate&) = default;
};

consteval Bitrate operator""_kbps(unsigned long long thousands) {
    return {static_cast<std::uint32_t>(thousands * 1000)};
}

/// Reads `250000`, `250k` or `1M`. Throws a usage error.
Bitrate parse_bitrate(std::string_view typed);
/// `250k`.
std::string to_string(Bitrate rate);

} // namespace canvolt
