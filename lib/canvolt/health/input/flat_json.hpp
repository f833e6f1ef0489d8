#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>

namespace canvolt::health {

/// Its texts without their quotes, and its numbers as written. Nulls, lists and inner objects are left out.
using JsonObject = std::map<std::string, std::string>;

/// Reads canvolt's own JSON back: objects one after the other, or in an array as `jq -s` leaves them.
class FlatJson {
public:
    explicit FlatJson(std::string_view content) : content_{content}, rest_{content} {}

    /// Absent at the end. Throws an error for what is no JSON.
    std::optional<JsonObject> next();
    /// The one that it has reached.
    [[nodiscard]] std::size_t line() const;

private:
    void skip(std::string_view characters);
    bool take(char wanted);
    void expect(char wanted);
    std::string take_text();
    void skip_nested();

    std::string_view content_;
    std::string_view rest_;
};

} // namespace canvolt::health
