#include "canvolt/record/heading_cache.hpp"
#include "canvolt/record/printer.hpp"
#include "canvolt/record/printer_parts.hpp"
#include "canvolt/support/utf8.hpp"

namespace canvolt {
namespace {

char* put_names(char* out, std::string_view names) {
    if (names.empty())
        return put(out, "[]");
    out = put(out, "[\"");
    for (const char character : names)
        out = character == ',' ? put(out, "\",\"") : put(out, {&character, 1});
    return put(out, "\"]");
}

char* put_json_value(char* out, const Record& record, const Field& field) {
    switch (field.kind) {
    case Field::Kind::number:
        return put_number(out, record, field);
    case Field::Kind::boolean:
        return put_boolean(out, field);
    case Field::Kind::text:
    case Field::Kind::numbered_text:
        return put_quoted(out, record.text_of(field));
    case Field::Kind::names:
        return put_names(out, record.text_of(field));
    case Field::Kind::numbers:
        return put(put(put(out, "["), record.text_of(field)), "]");
    case Field::Kind::null:
        break;
    }
    return put(out, "null");
}

char* put_heading(char* out, const Record& record) {
    if (!record.bus.empty())
        out = put(put_quoted(put(out, "\"bus\":"), record.bus), ",");
    if (record.id)
        out = put(put_id(put(out, "\"id\":\""), *record.id), "\",");
    if (has_declared_names(record)) {
        if (!record.device.family.empty())
            out = put(put_quoted(put(out, "\"device\":"), record.device.family), ",");
        return put_quoted(put(out, "\"message\":"), record.message);
    }
    out = put_device(put(out, "\"device\":\""), record.device);
    return put(put_short(put(out, "\",\"message\":\""), record.message), "\"");
}

/// Each with a comma before it.
char* put_json_fields(char* out, const Record& record) {
    if (record.request)
        out = put(out, ",\"request\":true");
    for (const auto& field : record.fields())
        out = put_json_value(put(put_key(put(out, ",\""), field.key, put_escaped), "\":"), record, field);
    return out;
}

class JsonPrinter final : public RecordSink {
public:
    explicit JsonPrinter(Output& output) : output_{output} {}

    // Flattened here and on the rest of the decode path, which saves a tenth of its time.
    [[gnu::flatten]] void take(const Record& record) override {
        char* out = put(output_.reserve(room_for(record)), "{");
        if (record.time != no_time)
            out = put(time_.put(put(out, "\"time\":"), record.time), ",");
        out = headings_.put(out, record, [&record](char* at) { return put_heading(at, record); });
        output_.commit(put(put_json_fields(out, record), "}\n"));
    }

private:
    Output& output_;
    TimeWriter time_;
    HeadingCache headings_;
};

} // namespace

std::string to_json(const Record& record) {
    std::string room(room_for(record), '\0');
    char* out = put(room.data(), "{");
    if (record.time != no_time)
        out = put(TimeWriter{}.put(put(out, "\"time\":"), record.time), ",");
    return {room.data(), put(put_json_fields(put_heading(out, record), record), "}")};
}

std::string json_of_fields(const Record& record) {
    std::string room(room_for(record), '\0');
    const std::string_view members{room.data(), put_json_fields(room.data(), record)};
    return "{" + std::string{members.substr(members.empty() ? 0 : 1)} + "}";
}

std::string json_string(std::string_view text) {
    const auto safe = readable(to_utf8(text));
    std::string room(2 * safe.size() + 2, '\0');
    return {room.data(), put_quoted(room.data(), safe)};
}

std::unique_ptr<RecordSink> json_printer(Output& output) {
    return std::make_unique<JsonPrinter>(output);
}

} // namespace canvolt
