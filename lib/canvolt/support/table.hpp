#pragma once

#include <array>
#include <cstddef>
#include <initializer_list>

namespace canvolt {

/// A short list inside a constexpr object. A member of type `std::initializer_list` would do, but for GCC 12.
template <typename Row, std::size_t Capacity>
class Table {
public:
    constexpr Table() = default;
    constexpr Table(std::initializer_list<Row> rows) {
        for (const auto& row : rows)
            rows_.at(size_++) = row;
    }

    [[nodiscard]] constexpr const Row* begin() const { return rows_.data(); }
    [[nodiscard]] constexpr const Row* end() const { return rows_.data() + size_; }
    [[nodiscard]] constexpr std::size_t size() const { return size_; }

private:
    std::size_t size_ = 0;
    std::array<Row, Capacity> rows_{};
};

} // namespace canvolt
