#include "canvolt/support/digits.hpp"

#include <algorithm>

namespace canvolt {
namespace {

/// Past this many decimals, or any zeros before the point, an exponent is shorter and reads better.
constexpr int most_plain_decimals = 24;

} // namespace

char* put_any_decimals(char* out, std::uint64_t value, int decimals) {
    std::array<char, digit_room> buffer{};
    const std::string_view digits{buffer.data(), put_unsigned(buffer.data(), value)};
    const int before_point = static_cast<int>(digits.size()) - decimals;
    if (decimals < 0 || decimals > most_plain_decimals) {
        out = put(out, digits.substr(0, 1));
        if (digits.size() > 1)
            out = put(put(out, "."), digits.substr(1));
        out = put(out, "e");
        return std::to_chars(out, out + digit_room, before_point - 1).ptr;
    }
    if (before_point <= 0)
        return put(std::fill_n(put(out, "0."), -before_point, '0'), digits);
    const auto point = static_cast<std::size_t>(before_point);
    return put(put(put(out, digits.substr(0, point)), "."), digits.substr(point));
}

} // namespace canvolt
