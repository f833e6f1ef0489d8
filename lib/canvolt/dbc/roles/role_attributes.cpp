#include "canvolt/dbc/roles/role_attributes.hpp"

#include "canvolt/dbc/read/lexer.hpp"

#include <algorithm>
#include <limits>
#include <set>

namespace canvolt::dbc {
namespace {

constexpr unsigned at_the_end = std::numeric_limits<unsigned>::max();

std::string_view storage_word(Storage storage) {
    return storage == Storage::capacitor ? "capacitor" : storage == Storage::battery ? "battery" : "";
}

/// Where role statements go, and where the old ones are, by line number.
struct Sections {
    unsigned after_definitions = at_the_end;
    unsigned after_defaults = at_the_end;
    std::set<unsigned> old_statements;
};

Sections find_sections(std::string_view plain) {
    constexpr std::array later_keywords{"BA_", "BA_REL_", "VAL_", "SIG_GROUP_", "SIG_VALTYPE_", "SG_MUL_VAL_"};
    Sections sections;
    bool is_past_header = false; // the header lists every keyword
    for (Lexer lexer{plain}; lexer.peek().kind != Token::Kind::end;) {
        if (lexer.peek().is_boundary)
            lexer.expect_prose(lexer.peek().is("CM_"));
        const auto token = lexer.take();
        if (token.is_boundary && token.is("BO_"))
            is_past_header = true;
        if (!token.is_boundary || !is_past_header)
            continue;
        const bool is_later =
            std::ranges::any_of(later_keywords, [&token](auto word) { return token.is(word); });
        if (is_later || token.is("BA_DEF_DEF_") || token.is("BA_DEF_DEF_REL_"))
            sections.after_definitions = std::min(sections.after_definitions, token.line);
        if (is_later)
            sections.after_defaults = std::min(sections.after_defaults, token.line);
        if (!upper(token.text).starts_with("BA_"))
            continue;
        if (lexer.peek().is("SG_") && !lexer.peek().starts_line)
            lexer.take();
        if (const auto name = lexer.peek().text;
            equal_ignoring_case(name, role_attribute) || equal_ignoring_case(name, storage_attribute))
            sections.old_statements.insert(token.line);
    }
    return sections;
}

} // namespace

std::string attribute_value(SignalRole role) {
    const auto* words = std::ranges::find(role_words, role.kind, &RoleWords::kind);
    return words == role_words.end() ? "" : text("{}{}", role.is_reversed ? "-" : "", words->attribute);
}

std::optional<SignalRole> role_from_attribute(std::string_view word) {
    const auto name = lower(trim(word));
    if (name.empty())
        return SignalRole{};
    if (name == "-current")
        return SignalRole{SignalRole::Kind::current, true};
    const auto* words = std::ranges::find_if(
        role_words, [&name](const RoleWords& one) { return name == one.attribute || name == one.option; });
    return words == role_words.end() ? std::nullopt : std::optional{SignalRole{words->kind}};
}

std::optional<Storage> storage_from_word(std::string_view word) {
    for (const auto storage : {Storage::none, Storage::capacitor, Storage::battery}) {
        if (equal_ignoring_case(trim(word), storage_word(storage)))
            return storage;
    }
    return std::nullopt;
}

RoleAttributes role_attributes(const Description& description) {
    std::string values;
    if (description.storage != Storage::none)
        values += text("BA_ \"{}\" \"{}\";\n", storage_attribute, storage_word(description.storage));
    for (const auto& message : description.database) {
        for (const auto& signal : message.signals) {
            if (signal.role.kind != SignalRole::Kind::none)
                values += text("BA_ \"{}\" SG_ {} {} \"{}\";\n", role_attribute, message.number_in_file,
                               signal.short_name.empty() ? signal.name : signal.short_name,
                               attribute_value(signal.role));
        }
    }
    if (values.empty())
        return {};
    return {text("BA_DEF_ \"{}\" STRING ;\nBA_DEF_ SG_ \"{}\" STRING ;\n", storage_attribute, role_attribute),
            text("BA_DEF_DEF_ \"{}\" \"\";\nBA_DEF_DEF_ \"{}\" \"\";\n", storage_attribute, role_attribute),
            values};
}

std::string with_roles(std::string_view original, std::string_view plain, const Description& description) {
    // UTF-16, or lines that end in a lone CR, cannot be edited by their line feeds.
    const bool can_keep_bytes =
        original.find('\0') == std::string_view::npos &&
        std::abs(std::ranges::count(original, '\n') - std::ranges::count(plain, '\n')) <= 1;
    const auto content = can_keep_bytes ? original : plain;
    const std::string_view line_end = contains(content, "\r\n") ? "\r\n" : "\n";
    const auto sections = find_sections(plain);
    const auto attributes = role_attributes(description);

    std::string result;
    const auto insert_before = [&](unsigned line) {
        const auto statements =
            (line == sections.after_definitions ? attributes.definitions : "") +
            (line == sections.after_defaults ? attributes.defaults + attributes.values : "");
        for (const auto statement : split(statements, '\n')) {
            if (!statement.empty())
                result.append(statement).append(line_end);
        }
    };
    auto lines = split(content, '\n');
    if (!lines.empty() && lines.back().empty())
        lines.pop_back();
    for (unsigned number = 0; const auto line : lines) {
        insert_before(++number);
        if (!sections.old_statements.contains(number))
            result.append(line).append("\n");
    }
    insert_before(at_the_end);
    return result;
}

} // namespace canvolt::dbc
