#pragma once

// The values that users type after `-f`, `set` and in bench files.

#include <cstdint>
#include <string>
#include <string_view>

namespace canvolt {

/// An option's value within a range, or a usage error.
std::uint32_t parse_number(std::string_view key, std::string_view value, std::uint32_t least,
                           std::uint32_t most);
/// `on`, `off`, `true`, `false`, `yes`, `no`, `1` or `0`; a key alone means on.
bool parse_switch(std::string_view key, std::string_view value);
/// A typed key, in lower case and with hyphens.
std::string canonical_key(std::string_view typed);
/// Whether `big`, and not `little`.
bool parse_big_endian(std::string_view value);

} // namespace canvolt
