#pragma once

// What the readers of binary formats share.

#include "canvolt/logread/damage_report.hpp"
#include "canvolt/logread/log_options.hpp"
#include "canvolt/support/io/input.hpp"

#include <bit>
#include <cstring>

namespace canvolt {

struct BinaryLog {
    std::unique_ptr<Input> input;
    std::string name;
    DamageReport& report;
    LogOptions options;
};

/// An unsigned number of 1 to 8 bytes within binary data; bytes past its end count as 0.
inline std::uint64_t number_at(std::string_view bytes, std::size_t offset, std::size_t size,
                               bool big_endian = false) {
    std::uint64_t word = 0;
    if (offset < bytes.size() && bytes.size() - offset >= sizeof word)
        std::memcpy(&word, bytes.data() + offset, sizeof word);
    else if (offset < bytes.size())
        std::memcpy(&word, bytes.data() + offset, bytes.size() - offset);
    if (big_endian != (std::endian::native == std::endian::big))
        word = __builtin_bswap64(word);
    const auto unused = 64 - 8 * size;
    return big_endian ? word >> unused : word << unused >> unused;
}

/// What follows the first `offset` bytes, or nothing.
inline std::string_view bytes_after(std::string_view bytes, std::size_t offset) {
    return bytes.substr(std::min(offset, bytes.size()));
}

/// Keeps a time from a file within what can be added and subtracted.
inline Duration bounded_time(std::uint64_t count, std::uint64_t per_second) {
    constexpr std::uint64_t most_seconds = 30'000'000'000;
    const auto fraction = count % per_second;
    const auto micros = per_second <= 1'000'000'000'000 ? fraction * 1'000'000 / per_second
                                                        : fraction / (per_second / 1'000'000);
    return Duration{std::min(count / per_second, most_seconds) * 1'000'000 + micros};
}

} // namespace canvolt
