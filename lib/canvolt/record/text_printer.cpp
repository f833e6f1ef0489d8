#include "canvolt/record/printer.hpp"
#include "canvolt/record/printer_parts.hpp"

namespace canvolt {
namespace {

constexpr std::string_view bold = "\033[1m";
constexpr std::string_view red = "\033[1;31m";
constexpr std::string_view cyan = "\033[36m";
constexpr std::string_view plain = "\033[0m";

/// A stream's widest entry is not known ahead, so a column starts at a usual width and only grows.
class Column {
public:
    explicit Column(std::ptrdiff_t width) : width_{width} {}

    /// Pads an entry of `size` characters that ends at `out`.
    char* pad(char* out, std::ptrdiff_t size) {
        width_ = std::clamp(size, width_, widest);
        std::memset(out, ' ', widest + gap);
        return out + std::max<std::ptrdiff_t>(width_ - size, 0) + gap;
    }

private:
    static constexpr std::ptrdiff_t widest = 30;
    static constexpr std::ptrdiff_t gap = 2;
    std::ptrdiff_t width_;
};

/// In quotes, unless it is one word.
char* put_word(char* out, std::string_view text) {
    if (text.empty() || std::ranges::any_of(text, [](char letter) { return letter == ' ' || letter == '"'; }))
        return put_quoted(out, text);
    return put_short(out, text);
}

char* put_text_value(char* out, const Record& record, const Field& field) {
    const auto text = record.text_of(field);
    switch (field.kind) {
    case Field::Kind::number:
        return put_number(out, record, field);
    case Field::Kind::boolean:
        return put_boolean(out, field);
    case Field::Kind::text:
    case Field::Kind::numbered_text:
        return put_word(out, text);
    case Field::Kind::names:
    case Field::Kind::numbers:
        return text.empty() ? put(out, "none") : put(out, text);
    case Field::Kind::null:
        break;
    }
    return put(out, "null");
}

/// After a number whose key does not end in its unit.
char* put_unit(char* out, const Field& field) {
    const auto unit = field.key.unit();
    return unit.empty() || field.kind != Field::Kind::number ? out : put(put(put(out, "["), unit), "]");
}

bool is_bad_news(const Field& field) {
    return ((field.key == "alarms" || field.key == "errors" || field.key == "error") && field.text_size > 0) ||
           (field.key == "verified" && field.count == 0);
}

class TextPrinter final : public RecordSink {
public:
    TextPrinter(Output& output, bool colour) : output_{output}, colour_{colour} {}

    [[gnu::flatten]] void take(const Record& record) override {
        char* out = put_heading(output_.reserve(room_for(record)), record);
        for (const auto& field : record.fields()) {
            out = painted(out, colour_ && is_bad_news(field) ? red : std::string_view{}, [&](char* at) {
                at = put_text_value(put(put_key(at, field.key, put_word), "="), record, field);
                return field.key.is_declared() ? put_unit(at, field) : at;
            });
            *out++ = ' ';
        }
        while (out[-1] == ' ')
            --out;
        output_.commit(put(out, "\n"));
    }

private:
    template <typename Write>
    char* painted(char* out, std::string_view colour, Write write) const {
        return colour_ && !colour.empty() ? put(write(put(out, colour)), plain) : write(out);
    }

    template <typename Write>
    char* cell(char* out, Column& column, std::string_view colour, Write write) {
        std::ptrdiff_t size = 0;
        out = painted(out, colour, [&](char* start) {
            char* end = write(start);
            size = end - start;
            return end;
        });
        return column.pad(out, size);
    }

    char* put_heading(char* out, const Record& record) {
        if (record.time != no_time)
            out = cell(out, time_column_, {}, [&](char* at) { return time_.put(at, record.time); });
        if (!record.bus.empty())
            out = cell(out, bus_column_, {}, [&](char* at) { return put_short(at, record.bus); });
        if (record.id)
            out = cell(out, id_column_, {}, [&](char* at) { return put_id(at, *record.id); });
        out = cell(out, device_column_, bold, [&](char* at) {
            return record.device.family.empty() ? put(at, "-") : put_device(at, record.device);
        });
        return cell(out, record.id ? message_column_ : result_column_, record.request ? cyan : "",
                    [&](char* at) { return put_short(record.request ? put(at, "> ") : at, record.message); });
    }

    Output& output_;
    bool colour_;
    TimeWriter time_;
    Column time_column_{10};
    Column bus_column_{0};
    Column id_column_{8};
    Column device_column_{12};
    Column message_column_{18};
    Column result_column_{0};
};

} // namespace

std::unique_ptr<RecordSink> text_printer(Output& output, bool colour) {
    return std::make_unique<TextPrinter>(output, colour);
}

} // namespace canvolt
