#pragma once

#include "canvolt/protocol/family.hpp"
#include "canvolt/support/error.hpp"

#include <functional>

namespace canvolt {

/// The `key=value` words of one line of a bench file. A model names each part of its state here once, and that
/// serves both to load it and to save it.
class Properties {
public:
    using List = std::vector<std::pair<std::string, std::string>>;

    /// Each property that is listed takes its value from `given`, if that has one, and goes into `listed`.
    explicit Properties(List given = {}) : given_{std::move(given)} {}

    void custom(std::string_view key, std::string current, const std::function<void(std::string_view)>& load);

    template <typename Number>
    void number(std::string_view key, Number& value, std::uint32_t least, std::uint32_t most) {
        custom(key, std::to_string(value), [&](std::string_view typed) {
            value = static_cast<Number>(parse_number(key, typed, least, most));
        });
    }
    void flag(std::string_view key, bool& value);
    void rate(std::string_view key, Bitrate& value);
    void duration(std::string_view key, Duration& value);
    /// In seconds on the bench's clock.
    void time(std::string_view key, Time& value);
    /// In hex, of exactly this size.
    void bytes(std::string_view key, std::span<std::uint8_t> value);

    /// A number that may end in `unit`, or `auto` for none.
    void quantity(std::string_view key, std::optional<Decimal>& value, std::string_view unit, int least,
                  int most);
    /// Two numbers in `base` with a point between them, as in `2.7`.
    void version(std::string_view key, std::array<unsigned, 2>& value, unsigned most, int base = 10);

    [[nodiscard]] bool is_given(std::string_view key) const;
    /// The values as they were before loading.
    [[nodiscard]] const List& listed() const { return listed_; }
    /// Throws a usage error for a given key that was never listed.
    void require_all_known() const;

private:
    List given_;
    List listed_;
};

} // namespace canvolt
