#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <stdexcept>
#include <string_view>

namespace canvolt {

/// A field's name, ending in its unit: `voltage_V`. It is held in place, so that it can be built at compile
/// time and copied without a branch.
class Key {
public:
    static constexpr std::size_t capacity = 30;

    constexpr Key() = default;
    constexpr Key(const char* name) : Key{std::string_view{name}} {} // NOLINT(google-explicit-constructor)
    constexpr explicit Key(std::string_view name, std::string_view unit = {}) {
        append(name);
        append_unit(unit);
    }
    /// `cell_12_V` from "cell", 12 and "V".
    constexpr Key(std::string_view stem, unsigned number, std::string_view unit) {
        append(stem);
        append("_");
        for (unsigned place = 1000; place > 0; place /= 10) {
            if (number >= place || place == 1)
                append(std::string_view{"0123456789"}.substr(number / place % 10, 1));
        }
        append_unit(unit);
    }

    [[nodiscard]] constexpr std::string_view view() const { return {text_.data(), size_}; }
    [[nodiscard]] constexpr std::string_view unit() const { return view().substr(size_ - unit_size_); }
    [[nodiscard]] constexpr std::string_view stem() const {
        return view().substr(0, unit_size_ == 0 ? size_ : size_ - unit_size_ - 1U);
    }
    /// The text, padded to `capacity`.
    [[nodiscard]] constexpr const char* padded() const { return text_.data(); }

    friend constexpr bool operator==(const Key& left, const Key& right) { return left.view() == right.view(); }

private:
    constexpr void append(std::string_view part) {
        if (part.size() > capacity - size_)
            throw std::length_error{"a key is too long"};
        std::copy(part.begin(), part.end(), text_.begin() + size_);
        size_ = static_cast<std::uint8_t>(size_ + part.size());
    }
    constexpr void append_unit(std::string_view unit) {
        if (unit.empty())
            return;
        append("_");
        append(unit);
        unit_size_ = static_cast<std::uint8_t>(unit.size());
    }

    std::array<char, capacity> text_{};
    std::uint8_t size_ = 0;
    std::uint8_t unit_size_ = 0;
};

} // namespace canvolt
