#pragma once

// The keys and numbers that a user gives to `encode`, for built-in families and DBC files alike.

#include "canvolt/layout/blank_frame.hpp"

namespace canvolt {

/// Throws a usage error for a word without `=`, and for a key that is given twice.
std::vector<TypedValue> parse_typed_values(const std::vector<std::string>& words);

/// Letter case does not count, and a hyphen stands for an underscore.
bool is_same_name(std::string_view typed, std::string_view name);

/// Throws a usage error that lists the names, or the near ones if there are many. `kind` is "key" or "message".
[[noreturn]] void fail_as_unknown_name(std::string_view owner, std::string_view kind, std::string_view typed,
                                       const std::vector<std::string>& names);

/// Reads `12.5`, `0x1F`, `12.5V`, `500mV` or `250k` as a number of `unit`. A long double holds every 64-bit
/// integer exactly.
std::optional<long double> parse_quantity(std::string_view typed, std::string_view unit);

/// The numbers that a field can hold: `raw` × `factor` + `offset`, for raw values from `least` to `most`.
struct NumberRange {
    long double factor = 1;
    long double offset = 0;
    long double least = 0;
    long double most = 0;

    /// All raw values of so many bits.
    static NumberRange of_bits(unsigned width, bool is_signed, long double step, long double zero);

    [[nodiscard]] long double value_of(long double raw) const { return raw * factor + offset; }
    /// The nearest whole raw value, which may be out of range.
    [[nodiscard]] long double raw_of(long double value) const;
    [[nodiscard]] bool holds(long double raw) const { return raw >= least && raw <= most; }
    /// The raw value that comes nearest to meaning zero.
    [[nodiscard]] long double neutral() const { return std::clamp(raw_of(0), least, most); }
    /// Whether `raw` means `value`, and not only something near it.
    [[nodiscard]] bool is_exact(long double raw, long double value) const;
    /// "from 0 to 3276.75", or just "125" for a range of one value.
    [[nodiscard]] std::string bounds() const;
};

/// In two's complement. `raw` is a whole number that fits 64 bits.
std::uint64_t bits_of_raw(long double raw);
/// With no more digits than it needs.
std::string number_text(long double value);

} // namespace canvolt
