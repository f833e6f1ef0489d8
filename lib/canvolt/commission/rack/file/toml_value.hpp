#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace canvolt {

/// One value of a TOML file. toml++ takes seconds to compile, so only toml_value.cpp includes it.
struct TomlValue {
    enum class Kind : std::uint8_t { table, array, string, integer, decimal, boolean, date };

    Kind kind = Kind::table;
    unsigned line = 0;
    /// Its key in the table that holds it. The items of an array have the array's key.
    std::string key{};
    /// A string, or the digits of a number, or `true` or `false`.
    std::string text{};
    /// Of a table or an array, in the order of the file.
    std::vector<TomlValue> items{};
};

/// toml++ limits how deep brackets nest, but it follows a dotted key such as `a.b.c` to any depth.
constexpr std::size_t most_dots_in_toml = 8192;

/// Throws a usage error that starts with `name` and the line.
TomlValue parse_toml(std::string_view content, const std::string& name);

} // namespace canvolt
