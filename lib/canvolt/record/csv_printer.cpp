#include "canvolt/record/printer.hpp"
#include "canvolt/record/printer_parts.hpp"

namespace canvolt {
namespace {

/// A spreadsheet runs a cell that starts with one of these, even after spaces; an apostrophe makes it text.
bool starts_formula(std::string_view text) {
    for (const char character : text) {
        if (character != ' ')
            return character == '=' || character == '+' || character == '-' || character == '@';
    }
    return false;
}

char* put_cell(char* out, std::string_view text) {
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

char* put_csv_value(char* out, const Record& record, const Field& field) {
    switch (field.kind) {
    case Field::Kind::number:
        return put_fixed(out, field.count, field.decimals);
    case Field::Kind::boolean:
        return put_boolean(out, field);
    case Field::Kind::text:
        return put_cell(out, record.text_of(field));
    case Field::Kind::names:
    case Field::Kind::numbers:
        return std::ranges::replace_copy(record.text_of(field), out, ',', ' ').out;
    case Field::Kind::null:
        break;
    }
    return out;
}

class CsvPrinter final : public RecordSink {
public:
    explicit CsvPrinter(Output& output) : output_{output} {
        output_.write("time,bus,device,message,signal,value,unit\n");
    }

    [[gnu::flatten]] void take(const Record& record) override {
        char* const start = output_.reserve(room_for(record, heading_room));
        char* out = put_heading(start, record);
        const std::string_view heading{start, out};
        if (record.request)
            out = put(out, "request,true,\n");
        else if (record.fields().empty())
            out = put(out, ",,\n");
        for (const auto& field : record.fields()) {
            if (out != heading.end())
                out = put(out, heading);
            out = put(put_csv_value(put(put_key(out, field.key), ","), record, field), ",");
            for (const char character : field.key.unit())
                *out++ = character;
            *out++ = '\n';
        }
        output_.commit(out);
    }

private:
    char* put_heading(char* out, const Record& record) {
        if (record.time != no_time)
            out = time_.put(out, record.time);
        out = put_cell(put(out, ","), record.bus);
        out = put_device(put(out, ","), record.device);
        return put(put_short(put(out, ","), record.message), ",");
    }

    Output& output_;
    TimeWriter time_;
};

} // namespace

std::unique_ptr<RecordSink> csv_printer(Output& output) {
    return std::make_unique<CsvPrinter>(output);
}

} // namespace canvolt
