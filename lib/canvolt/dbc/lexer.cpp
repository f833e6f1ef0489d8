#include "canvolt/dbc/lexer.hpp"

#include "canvolt/support/text.hpp"

#include <algorithm>
#include <utility>

namespace canvolt::dbc {
namespace {

constexpr auto nowhere = std::string_view::npos;

bool is_gap(char character) {
    return static_cast<unsigned char>(character) <= ' ';
}

constexpr auto ends_word = [] {
    std::array<bool, 256> table{};
    std::fill_n(table.begin(), ' ' + 1, true);
    for (const char symbol : std::string_view{":;,|@()[]\""})
        table.at(static_cast<unsigned char>(symbol)) = true;
    return table;
}();

std::string_view word_at(std::string_view text) {
    return {text.begin(), std::ranges::find_if(
                              text, [](char letter) { return ends_word[static_cast<unsigned char>(letter)]; })};
}

std::string_view after_gaps(std::string_view text) {
    return {std::ranges::find_if_not(text, is_gap), text.end()};
}

/// Keywords are letters and underscores, and end in one. That takes in those of sections that are unknown here.
bool is_keyword(std::string_view word) {
    return word.size() > 2 && word.ends_with('_') && std::ranges::none_of(word, is_digit);
}

bool starts_statement(std::string_view line) {
    return is_keyword(word_at(trim(line.substr(0, line.find('\n')))));
}

/// Whether a quote that has this text after it is the last of its statement.
bool is_last_quote(std::string_view after, bool is_escaped) {
    after = after_gaps(after);
    if (after.starts_with(';')) {
        if (!is_escaped)
            return true;
        after = after_gaps(after.substr(1)); // as after a folder's name: "C:\logs\";
    } else if (is_escaped) {
        return false;
    }
    return after.empty() || is_keyword(word_at(after));
}

} // namespace

bool Token::is(std::string_view word) const {
    return kind == Kind::word && equal_ignoring_case(text, word);
}

bool Token::is_boundary() const {
    return kind == Kind::end || (kind == Kind::word && starts_line && is_keyword(text));
}

Lexer::Lexer(std::string_view text) : rest_{text} {
    take();
}

Token Lexer::take() {
    return std::exchange(next_, scan());
}

void Lexer::advance(std::size_t size) {
    const auto passed = rest_.substr(0, size);
    line_ += static_cast<unsigned>(std::ranges::count(passed, '\n'));
    rest_.remove_prefix(passed.size());
}

void Lexer::skip_gaps() {
    while (!rest_.empty()) {
        if (is_gap(rest_.front())) {
            at_line_start_ = at_line_start_ || rest_.front() == '\n';
            advance(1);
        } else if (rest_.starts_with("//") || (at_line_start_ && rest_.starts_with('#'))) {
            advance(rest_.find('\n'));
        } else if (rest_.starts_with("/*")) {
            advance(rest_.find("*/", 2));
            advance(2);
        } else {
            return;
        }
    }
}

Token Lexer::scan() {
    skip_gaps();
    Token token{Token::Kind::end, {}, line_, std::exchange(at_line_start_, false)};
    if (rest_.starts_with('"')) {
        const auto end =
            std::min(std::exchange(expects_prose_, false) ? prose_end() : string_end(), rest_.size());
        const bool is_closed = rest_.substr(end).starts_with('"');
        token.kind = is_closed ? Token::Kind::string : Token::Kind::unclosed;
        token.text = rest_.substr(1, end - 1);
        advance(is_closed ? end + 1 : end);
    } else if (!rest_.empty()) {
        const auto word = word_at(rest_);
        token.kind = word.empty() ? Token::Kind::symbol : Token::Kind::word;
        token.text = word.empty() ? rest_.substr(0, 1) : word;
        rest_.remove_prefix(token.text.size());
    }
    return token;
}

/// The closing quote, or else the end of the line before the next statement.
std::size_t Lexer::string_end() const {
    auto escaped_quote = nowhere;
    std::size_t at = 1;
    for (; at < rest_.size() && !(rest_[at] == '\n' && starts_statement(rest_.substr(at + 1))); ++at) {
        if (rest_[at] == '"' && rest_[at - 1] != '\\')
            return at;
        escaped_quote = rest_[at] == '"' ? at : escaped_quote;
    }
    // Some tools do not escape, so the text may just end in a backslash.
    return std::min(escaped_quote, at);
}

/// The same, but a line that looks like a statement is one only if the next quote does not close the text.
std::size_t Lexer::prose_end() const {
    auto first_statement = nowhere;
    for (std::size_t at = 1; at < rest_.size(); ++at) {
        if (rest_[at] == '\n' && first_statement == nowhere && starts_statement(rest_.substr(at + 1)))
            first_statement = at;
        if (rest_[at] != '"')
            continue;
        const bool is_escaped = rest_[at - 1] == '\\';
        if (is_last_quote(rest_.substr(at + 1), is_escaped))
            return at;
        if (!is_escaped && first_statement != nowhere)
            break;
    }
    return first_statement;
}

std::string unescaped(std::string_view text) {
    std::string result;
    for (; !text.empty(); text.remove_prefix(1)) {
        if (!text.starts_with("\\\""))
            result += text.front();
    }
    return result;
}

} // namespace canvolt::dbc
