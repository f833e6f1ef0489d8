#pragma once

#include "canvolt/support/text.hpp"

#include <cstdint>
#include <string>
#include <string_view>

namespace canvolt::dbc {

struct Token {
    /// A word is a name, a keyword or a number. A string that is `unclosed` ends where a statement begins.
    enum class Kind : std::uint8_t { word, string, unclosed, symbol, end };

    /// Of a string, what is between the quotes.
    std::string_view text{};
    unsigned line = 1;
    /// The line of the last `BO_` in the comments just before it, or 0.
    unsigned hidden_message = 0;
    Kind kind = Kind::end;
    bool starts_line = true;
    /// A keyword at the start of a line, or the end: where reading goes on after any fault.
    bool is_boundary = true;

    /// In any letter case.
    [[nodiscard]] bool is(std::string_view word) const {
        return kind == Kind::word && text.size() == word.size() &&
               (text == word || equal_ignoring_case(text, word));
    }
    [[nodiscard]] bool is(char symbol) const { return kind == Kind::symbol && text.front() == symbol; }
};

/// Splits a DBC file into tokens, one ahead. Lines end in LF. `//`, `#` and `/* */` are comments.
class Lexer {
public:
    explicit Lexer(std::string_view text);

    [[nodiscard]] const Token& peek() const { return next_; }
    Token take() {
        const auto taken = next_;
        scan();
        return taken;
    }
    /// Whether the next string is the text of a `CM_`, which may hold anything, even what looks like
    /// statements.
    void expect_prose(bool expected) { expects_prose_ = expected; }

private:
    void scan();
    void scan_string(Token& token);
    void skip_gaps();
    bool skip_comment();
    void advance(std::size_t size);
    [[nodiscard]] std::size_t line_end_before_statement(std::size_t from, std::size_t to) const;
    [[nodiscard]] std::size_t string_end() const;
    [[nodiscard]] std::size_t prose_end() const;

    std::string_view rest_;
    unsigned line_ = 1;
    unsigned hidden_message_ = 0;
    bool at_line_start_ = true;
    bool expects_prose_ = false;
    Token next_;
};

/// A string's text without the backslashes before its quotes.
std::string unescaped(std::string_view text);

} // namespace canvolt::dbc
