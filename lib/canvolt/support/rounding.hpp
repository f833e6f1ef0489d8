#pragma once

#include <cstdint>

namespace canvolt {

/// `std::llround` without libm, whose loading would be a tenth of a short run.
constexpr std::int64_t rounded(double value) {
    const auto doubled = static_cast<std::int64_t>(2 * value);
    return doubled / 2 + doubled % 2;
}

} // namespace canvolt
