#include "canvolt/protocol/option_values.hpp"

#include "canvolt/support/error.hpp"

#include <algorithm>

namespace canvolt {

std::uint32_t parse_number(std::string_view key, std::string_view value, std::uint32_t least,
                           std::uint32_t most) {
    const auto number = to_number(value);
    if (!number || *number < least || *number > most)
        fail(Status::usage, "{} cannot be '{}'; it is a whole number from {} to {}", key, value, least, most);
    return static_cast<std::uint32_t>(*number);
}

bool parse_switch(std::string_view key, std::string_view value) {
    const auto word = lower(value);
    if (word.empty() || word == "on" || word == "true" || word == "yes" || word == "1")
        return true;
    if (word == "off" || word == "false" || word == "no" || word == "0")
        return false;
    fail(Status::usage, "{} cannot be '{}'; it is on or off", key, value);
}

std::string canonical_key(std::string_view typed) {
    auto key = lower(trim(typed));
    std::ranges::replace(key, '_', '-');
    return key;
}

bool parse_big_endian(std::string_view value) {
    if (!equal_ignoring_case(value, "big") && !equal_ignoring_case(value, "little"))
        fail(Status::usage, "byte-order cannot be '{}'; it is little or big", value);
    return equal_ignoring_case(value, "big");
}

} // namespace canvolt
