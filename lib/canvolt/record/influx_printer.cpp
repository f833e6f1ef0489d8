#include "canvolt/record/printer.hpp"
#include "canvolt/record/printer_parts.hpp"

// InfluxDB drops a point whose field has another type than before, also in an earlier run. So the type follows
// from the key alone: every number is a float, and what a declared signal says in words has a field of its own.

namespace canvolt {
namespace {

/// A float holds every whole number up to this one.
constexpr std::int64_t largest_exact_float = std::int64_t{1} << 53;

char* put_with_backslashes(char* out, std::string_view name, std::string_view special) {
    for (const char character : name) {
        if (special.find(character) != std::string_view::npos)
            *out++ = '\\';
        // Parsers disagree on a backslash in a name, and none takes one at its end.
        *out++ = character == '\\' ? '/' : character;
    }
    return out;
}

char* put_influx_name(char* out, std::string_view name) {
    return put_with_backslashes(out, name, ", =");
}

char* put_series(char* out, const Record& record) {
    const bool has_device = !record.device.family.empty();
    out = has_device ? put_with_backslashes(out, record.device.family, ", ") : put(out, "bus");
    if (!record.bus.empty())
        out = put_influx_name(put(out, ",bus="), record.bus);
    if (has_device) {
        out = put(out, ",device=");
        out = has_declared_names(record) ? put_influx_name(out, record.device.family)
                                         : put_device(out, record.device);
    }
    if (record.request)
        out = put(out, ",from=host");
    out = put_influx_name(put(out, ",message="), record.message);
    return record.j1939_source ? put_fixed(put(out, ",source="), *record.j1939_source, 0) : out;
}

bool loses_digits_as_float(const Record& record, const Field& field) {
    return (field.count > largest_exact_float || field.count < -largest_exact_float) && field.decimals <= 0 &&
           record.text_of(field).find_first_of(".e") == std::string_view::npos;
}

/// Each field ends in a comma.
char* put_influx_field(char* out, const Record& record, const Field& field) {
    const auto put_name = [&](std::string_view ending) {
        return put(put_key(out, field.key, put_influx_name), ending);
    };
    // A colon is in no signal's name.
    const std::string_view text_ending = field.key.is_declared() ? ":text=" : "=";
    switch (field.kind) {
    case Field::Kind::null:
        return out;
    case Field::Kind::boolean:
        return put(put_boolean(put_name("="), field), ",");
    case Field::Kind::number:
        out = put(put_number(put_name("="), record, field), ",");
        return loses_digits_as_float(record, field)
                   ? put(put_number(put_name(":text=\""), record, field), "\",")
                   : out;
    case Field::Kind::numbered_text:
        out = put(put_fixed(put_name("="), field.count, field.decimals), ",");
        [[fallthrough]];
    default:
        return put(put_quoted(put_name(text_ending), record.text_of(field)), ",");
    }
}

class InfluxPrinter final : public RecordSink {
public:
    explicit InfluxPrinter(Output& output) : output_{output} {}

    [[gnu::flatten]] void take(const Record& record) override {
        char* const fields = put(put_series(output_.reserve(room_for(record)), record), " ");
        char* out = record.request ? put(fields, "request=true,") : fields;
        for (const auto& field : record.fields())
            out = put_influx_field(out, record, field);
        if (out == fields)
            return; // a line needs a field
        --out;
        if (record.time != no_time) {
            const auto micros = record.time.time_since_epoch().count();
            out = put(put_fixed(put(out, " "), micros, 0), micros == 0 ? "" : "000");
        }
        output_.commit(put(out, "\n"));
    }

private:
    Output& output_;
};

} // namespace

std::unique_ptr<RecordSink> influx_printer(Output& output) {
    return std::make_unique<InfluxPrinter>(output);
}

} // namespace canvolt
