#include "canvolt/dbc/read/lexer.hpp"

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

/// If the quote opens the unit on a signal's line, the quote that closes it.
std::size_t end_of_unit(std::string_view text, std::size_t quote) {
    const auto before = text.substr(0, quote);
    const auto start = before.find_last_of("\"\n");
    const auto end = text.find_first_of("\"\n", quote + 1);
    return start != nowhere && text[start] == '\n' && word_at(after_gaps(before.substr(start))) == "SG_" &&
                   end != nowhere && text[end] == '"'
               ? end
               : nowhere;
}

} // namespace

Lexer::Lexer(std::string_view text) : rest_{text} {
    scan();
}

void Lexer::advance(std::size_t size) {
    const auto passed = rest_.substr(0, size);
    for (auto end = passed.find('\n'); end != nowhere; end = passed.find('\n', end + 1))
        ++line_;
    rest_.remove_prefix(passed.size());
}

void Lexer::skip_gaps() {
    do {
        const auto* at = rest_.begin();
        for (; at != rest_.end() && is_gap(*at); ++at) {
            if (*at == '\n') {
                at_line_start_ = true;
                ++line_;
            }
        }
        rest_ = {at, rest_.end()};
    } while ((rest_.starts_with('/') || rest_.starts_with('#')) && skip_comment());
}

[[gnu::noinline]] bool Lexer::skip_comment() {
    const bool is_block = rest_.starts_with("/*");
    if (!is_block && !rest_.starts_with("//") && !(at_line_start_ && rest_.starts_with('#')))
        return false;
    const auto comment = rest_.substr(0, is_block ? rest_.find("*/", 2) : rest_.find('\n'));
    const auto words = comment.substr(std::min(comment.find_first_not_of("/*# \t\n"), comment.size()));
    if (equal_ignoring_case(word_at(words), "BO_"))
        hidden_message_ = line_;
    advance(comment.size() + (is_block ? 2 : 0));
    return true;
}

[[gnu::flatten]] void Lexer::scan() {
    skip_gaps();
    // In place: copying a token that was just put together stalls the processor.
    auto& token = next_;
    token.text = {};
    token.kind = Token::Kind::end;
    token.line = line_;
    token.hidden_message = std::exchange(hidden_message_, 0);
    token.starts_line = std::exchange(at_line_start_, false);
    if (rest_.starts_with('"')) {
        scan_string(token);
    } else if (!rest_.empty()) {
        const auto word = word_at(rest_);
        token.kind = word.empty() ? Token::Kind::symbol : Token::Kind::word;
        token.text = word.empty() ? rest_.substr(0, 1) : word;
        rest_.remove_prefix(token.text.size());
    }
    token.is_boundary = token.kind == Token::Kind::end ||
                        (token.kind == Token::Kind::word && token.starts_line && is_keyword(token.text));
}

[[gnu::noinline]] void Lexer::scan_string(Token& token) {
    const auto end = std::min(std::exchange(expects_prose_, false) ? prose_end() : string_end(), rest_.size());
    const bool is_closed = rest_.substr(end).starts_with('"');
    token.kind = is_closed ? Token::Kind::string : Token::Kind::unclosed;
    token.text = rest_.substr(1, end - 1);
    advance(is_closed ? end + 1 : end);
}

/// Of the lines that end between `from` and `to`, the first that is followed by a statement.
std::size_t Lexer::line_end_before_statement(std::size_t from, std::size_t to) const {
    const auto searched = rest_.substr(0, to);
    auto end = searched.find('\n', from);
    while (end != nowhere && !starts_statement(rest_.substr(end + 1)))
        end = searched.find('\n', end + 1);
    return end;
}

/// The closing quote, or else the end of the line before the next statement.
std::size_t Lexer::string_end() const {
    auto escaped_quote = nowhere;
    for (std::size_t from = 1;; from = escaped_quote + 1) {
        const auto quote = rest_.find('"', from);
        // Some tools do not escape, so the text may just end in a backslash.
        if (const auto end = line_end_before_statement(from, quote); end != nowhere || quote == nowhere)
            return std::min(escaped_quote, end);
        if (rest_[quote - 1] != '\\')
            return quote;
        escaped_quote = quote;
    }
}

/// The same, but a line that looks like a statement is one only if the next quote does not close the text.
/// A unit's quotes do not count, since a comment may hold a whole message.
std::size_t Lexer::prose_end() const {
    auto first_statement = nowhere;
    for (std::size_t from = 1;;) {
        const auto quote = rest_.find('"', from);
        const bool is_escaped = quote != nowhere && rest_[quote - 1] == '\\';
        if (quote != nowhere && is_last_quote(rest_.substr(quote + 1), is_escaped))
            return quote;
        if (first_statement == nowhere)
            first_statement = line_end_before_statement(from, quote);
        if (quote == nowhere)
            return first_statement;
        const auto unit_end = is_escaped ? nowhere : end_of_unit(rest_, quote);
        if (!is_escaped && unit_end == nowhere && first_statement != nowhere)
            return first_statement;
        from = (unit_end == nowhere ? quote : unit_end) + 1;
    }
}

std::string unescaped(std::string_view text) {
    if (text.find('"') == nowhere)
        return std::string{text};
    std::string result;
    for (; !text.empty(); text.remove_prefix(1)) {
        if (!text.starts_with("\\\""))
            result += text.front();
    }
    return result;
}

} // namespace canvolt::dbc
