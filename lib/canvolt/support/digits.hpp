#pragma once

// Number writers for the output paths. Each writes at `out` and returns the new end. They may write up to
// `digit_room` bytes, more than they keep, because whole-word stores are faster than exact ones.

#include "canvolt/support/text.hpp"
#include "canvolt/support/time.hpp"

#include <array>
#include <charconv>
#include <cstdint>
#include <cstring>

namespace canvolt {

constexpr std::size_t digit_room = 32;

inline constexpr std::array<std::int64_t, 10> powers_of_ten{
    1, 10, 100, 1'000, 10'000, 100'000, 1'000'000, 10'000'000, 100'000'000, 1'000'000'000};

/// "000" to "999", each followed by the number of its leading zeros.
inline constexpr auto digit_triples = [] {
    std::array<std::array<char, 4>, 1001> triples{};
    for (std::size_t n = 0; n < 1000; ++n)
        triples[n] = {hex_digits[n / 100], hex_digits[n / 10 % 10], hex_digits[n % 10],
                      static_cast<char>((n < 100 ? 1 : 0) + (n < 10 ? 1 : 0))};
    return triples;
}();

inline char* put(char* out, std::string_view text) {
    std::memcpy(out, text.data(), text.size());
    return out + text.size();
}

/// The last `count` of the three digits of `value`.
inline char* put_triple(char* out, std::uint64_t value, int count = 3) {
    std::memcpy(out, reinterpret_cast<const char*>(&digit_triples) + value * 4 + (3 - count), 4);
    return out + count;
}

inline char* put_unsigned(char* out, std::uint64_t value) {
    if (value < 1000)
        return put_triple(out, value, 3 - digit_triples[value][3]);
    return std::to_chars(out, out + digit_room, value).ptr;
}

template <int Decimals>
char* put_decimals(char* out, std::uint64_t value) {
    constexpr auto one = static_cast<std::uint64_t>(powers_of_ten[Decimals]);
    out = put_unsigned(out, value / one);
    *out++ = '.';
    if constexpr (Decimals <= 3)
        return put_triple(out, value % one, Decimals);
    else
        return put_triple(put_triple(out, value % one / 1000, Decimals - 3), value % 1000);
}

/// The slow way, for any number of decimals but none.
char* put_any_decimals(char* out, std::uint64_t value, int decimals);

/// `count` × 10^-`decimals`, with exactly that many decimals, or with an exponent where that would be unwieldy.
inline char* put_fixed(char* out, std::int64_t count, int decimals) {
    *out = '-';
    out += count < 0 ? 1 : 0;
    const auto size = count < 0 ? 0 - static_cast<std::uint64_t>(count) : static_cast<std::uint64_t>(count);
    switch (decimals) { // a constant divisor is a multiplication
    case 0:
        return put_unsigned(out, size);
    case 1:
        return put_decimals<1>(out, size);
    case 2:
        return put_decimals<2>(out, size);
    case 3:
        return put_decimals<3>(out, size);
    case 4:
        return put_decimals<4>(out, size);
    case 5:
        return put_decimals<5>(out, size);
    case 6:
        return put_decimals<6>(out, size);
    default:
        return put_any_decimals(out, size, decimals);
    }
}

inline char* put_hex(char* out, std::uint32_t value, int digits) {
    for (int shift = 4 * (digits - 1); shift >= 0; shift -= 4)
        *out++ = hex_digits[value >> shift & 0xF];
    return out;
}

inline std::string fixed(std::int64_t count, int decimals) {
    std::array<char, 2 * digit_room> digits{};
    return {digits.data(), put_fixed(digits.data(), count, decimals)};
}

/// Writes times as seconds with six decimals. Neighbours share their second, so its digits are kept.
class TimeWriter {
public:
    char* put(char* out, Time time) {
        const auto micros = time.time_since_epoch().count();
        if (micros < 0)
            return put_fixed(out, micros, 6);
        auto fraction = static_cast<std::uint64_t>(micros) - second_;
        if (fraction >= 1'000'000) {
            fraction = static_cast<std::uint64_t>(micros) % 1'000'000;
            second_ = static_cast<std::uint64_t>(micros) - fraction;
            size_ = put_unsigned(digits_.data(), second_ / 1'000'000) - digits_.data();
        }
        std::memcpy(out, digits_.data(), 16);
        out += size_;
        *out++ = '.';
        return put_triple(put_triple(out, fraction / 1000), fraction % 1000);
    }

private:
    std::uint64_t second_ = 0;
    std::array<char, digit_room> digits_{'0'};
    std::ptrdiff_t size_ = 1;
};

} // namespace canvolt
