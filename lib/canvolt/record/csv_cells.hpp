#pragma once

#include "canvolt/record/printer_parts.hpp"

namespace canvolt {

/// A spreadsheet runs a cell that starts with one of these, even after spaces; an apostrophe makes it text.
inline bool starts_formula(std::string_view text) {
    for (const char character : text) {
        if (character != ' ')
            return character == '=' || character == '+' || character == '-' || character == '@';
    }
    return false;
}

/// A text as one cell.
inline char* put_cell(char* out, std::string_view text) {
    // Where the list separator is a semicolon, a spreadsheet starts a new cell at one.
    const bool quoted = std::ranges::any_of(
        text, [](char character) { return character == ',' || character == '"' || character == ';'; });
    if (quoted)
        *out++ = '"';
    if (starts_formula(text))
        *out++ = '\'';
    for (const char character : text) {
        if (character == '"')
            *out++ = '"';
        *out++ = character;
    }
    return quoted ? put(out, "\"") : out;
}

inline char* put_csv_value(char* out, const Record& record, const Field& field) {
    switch (field.kind) {
    case Field::Kind::number:
        return put_number(out, record, field);
    case Field::Kind::boolean:
        return put_boolean(out, field);
    case Field::Kind::text:
    case Field::Kind::numbered_text:
        return put_cell(out, record.text_of(field));
    case Field::Kind::names:
    case Field::Kind::numbers:
        return std::ranges::replace_copy(record.text_of(field), out, ',', ' ').out;
    case Field::Kind::null:
        break;
    }
    return out;
}

} // namespace canvolt
