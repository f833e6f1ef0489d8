#include "canvolt/commission/rack/file/toml_value.hpp"

#include "canvolt/support/error.hpp"
#include "canvolt/support/utf8.hpp"

#include <algorithm>

#define TOML_ENABLE_FORMATTERS 0
// toml++ 3.3 asserts on some malformed files, such as one with the line `[!`, just before it reports them.
// With NDEBUG it would tell the compiler that they cannot occur.
#undef NDEBUG
#define TOML_ASSERT(condition) static_cast<void>(0)
#include <toml++/toml.h>

namespace canvolt {
namespace {

constexpr unsigned deepest_nesting = 8;

TomlValue convert(const toml::node& node, const std::string& key, const std::string& name, unsigned depth) {
    using Kind = TomlValue::Kind;
    const unsigned line = node.source().begin.line;
    if (depth > deepest_nesting)
        fail(Status::usage, "{}:{}: lists and tables are nested more than {} deep", name, line,
             deepest_nesting);
    if (const auto* string = node.as_string())
        return {Kind::string, line, key, string->get()};
    if (const auto* integer = node.as_integer())
        return {Kind::integer, line, key, text("{}", integer->get())};
    if (const auto* decimal = node.as_floating_point())
        return {Kind::decimal, line, key, text("{}", decimal->get())};
    if (const auto* boolean = node.as_boolean())
        return {Kind::boolean, line, key, boolean->get() ? "true" : "false"};

    TomlValue value{Kind::date, line, key};
    if (const auto* array = node.as_array()) {
        value.kind = Kind::array;
        for (const auto& item : *array)
            value.items.push_back(convert(item, key, name, depth + 1));
    } else if (const auto* table = node.as_table()) {
        value.kind = Kind::table;
        for (const auto& [item_key, item] : *table)
            value.items.push_back(convert(item, std::string{item_key.str()}, name, depth + 1));
        std::ranges::stable_sort(value.items, {}, &TomlValue::line);
    }
    return value;
}

/// Names the usual slips of someone who does not write TOML every day.
std::string_view advice_for(std::string_view line) {
    if (contains(line, "\u201C") || contains(line, "\u201D") || contains(line, "\u2019"))
        return "; replace the curly quotes by straight ones";
    if (contains(line, "\\"))
        return "; write a path with /, or in single quotes";
    if (contains(line, "=") && !contains(line, "\""))
        return "; a text or a value with a unit needs quotes, as in \"500ms\"";
    return "";
}

} // namespace

TomlValue parse_toml(std::string_view content, const std::string& name) {
    if (static_cast<std::size_t>(std::ranges::count(content, '.')) > most_dots_in_toml)
        fail(Status::usage, "{} has more than {} dots, which is the limit", name, most_dots_in_toml);
    try {
        return convert(toml::parse(content), "", name, 0);
    } catch (const toml::parse_error& error) {
        const auto lines = split(content, '\n');
        const auto line = std::clamp<std::size_t>(error.source().begin.line, 1, lines.size());
        fail(Status::usage, "{}:{}: this is not valid TOML ({}){}", name, line, readable(error.description()),
             advice_for(lines[line - 1]));
    }
}

} // namespace canvolt
