#include "canvolt/health/input/flat_json.hpp"

#include "canvolt/support/error.hpp"

#include <algorithm>

namespace canvolt::health {

std::size_t FlatJson::line() const {
    const auto read = content_.substr(0, std::min(content_.size() - rest_.size(), content_.size() - 1));
    return 1 + static_cast<std::size_t>(std::ranges::count(read, '\n'));
}

void FlatJson::skip(std::string_view characters) {
    rest_.remove_prefix(std::min(rest_.find_first_not_of(characters), rest_.size()));
}

bool FlatJson::take(char wanted) {
    skip(" \t\r\n");
    const bool is_there = rest_.starts_with(wanted);
    rest_.remove_prefix(is_there ? 1 : 0);
    return is_there;
}

void FlatJson::expect(char wanted) {
    if (take(wanted))
        return;
    if (rest_.empty())
        fail(Status::io, "it ends in the middle of a record");
    fail(Status::io, "'{}' stands where JSON has '{}'", printable(cut(rest_.substr(0, 20), '\n').before),
         wanted);
}

/// After the opening quote. canvolt escapes only quotes and backslashes.
std::string FlatJson::take_text() {
    std::string words;
    for (; !rest_.empty() && rest_.front() != '"' && rest_.front() != '\n'; rest_.remove_prefix(1)) {
        rest_.remove_prefix(rest_.front() == '\\' && rest_.size() > 1 ? 1 : 0);
        words += rest_.front();
    }
    if (!rest_.starts_with('"'))
        fail(Status::io, "a text lacks its closing quote");
    rest_.remove_prefix(1);
    return words;
}

/// After the opening bracket or brace.
void FlatJson::skip_nested() {
    for (std::size_t depth = 1; depth > 0;) {
        rest_.remove_prefix(std::min(rest_.find_first_of("[]{}\""), rest_.size()));
        if (take('"'))
            take_text();
        else if (take('[') || take('{'))
            ++depth;
        else if (--depth; !take('}'))
            expect(']');
    }
}

std::optional<JsonObject> FlatJson::next() {
    skip(" \t\r\n[,]\x1A");
    if (rest_.empty())
        return std::nullopt;
    expect('{');
    JsonObject object;
    if (take('}'))
        return object;
    do {
        expect('"');
        auto key = take_text();
        expect(':');
        if (take('"')) {
            object[std::move(key)] = take_text();
        } else if (take('[') || take('{')) {
            skip_nested();
        } else {
            const auto word = rest_.substr(0, rest_.find_first_of(",} \t\r\n"));
            rest_.remove_prefix(word.size());
            if (word != "null")
                object[std::move(key)] = word;
        }
    } while (take(','));
    expect('}');
    return object;
}

} // namespace canvolt::health
