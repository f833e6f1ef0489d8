#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <optional>

namespace canvolt {

/// Takes the spread between values that come in several frames, round after round. If the load changes between
/// two frames of a round, that round's spread is too wide. So a spread counts only as far as it has lasted for
/// three rounds, or as far as no change of load can explain it.
class SpreadFilter {
public:
    /// `certain` is the part of `spread` that no change of load can explain. Returns the spread that counts,
    /// or nothing in the first round.
    std::optional<std::int64_t> take(std::int64_t spread, std::int64_t certain) {
        if (rounds_++ == 0) {
            recent_.fill(spread);
            first_certain_ = certain;
            return std::nullopt;
        }
        std::shift_left(recent_.begin(), recent_.end(), 1);
        recent_.back() = spread;
        const auto lasting = std::ranges::min(recent_);
        if (rounds_ == 2)
            return std::max({lasting, certain, first_certain_});
        // A cell that stands out within its own frame explains the whole spread.
        return certain > lasting && spread - certain <= lasting ? spread : std::max(lasting, certain);
    }
    /// The spread of a source that had only one round.
    [[nodiscard]] std::optional<std::int64_t> only_round() const {
        return rounds_ == 1 ? std::optional{recent_.back()} : std::nullopt;
    }

private:
    std::array<std::int64_t, 3> recent_{};
    std::int64_t first_certain_ = 0;
    std::uint64_t rounds_ = 0;
};

} // namespace canvolt
