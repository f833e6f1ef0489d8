#include "canvolt/record/csv_cells.hpp"
#include "canvolt/record/heading_cache.hpp"
#include "canvolt/record/printer.hpp"

namespace canvolt {
namespace {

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
            out = put(put_csv_value(put(put_key(out, field.key, put_cell), ","), record, field), ",");
            out = field.key.is_declared() ? put_cell(out, field.key.unit()) : put_short(out, field.key.unit());
            *out++ = '\n';
        }
        output_.commit(out);
    }

private:
    char* put_heading(char* out, const Record& record) {
        if (record.time != no_time)
            out = time_.put(out, record.time);
        return headings_.put(out, record, [&record](char* at) { return put_origin(at, record); });
    }

    static char* put_origin(char* out, const Record& record) {
        out = put_cell(put(out, ","), record.bus);
        if (has_declared_names(record))
            return put(put_cell(put(put_cell(put(out, ","), record.device.family), ","), record.message), ",");
        out = put_device(put(out, ","), record.device);
        return put(put_short(put(out, ","), record.message), ",");
    }

    Output& output_;
    TimeWriter time_;
    HeadingCache headings_;
};

} // namespace

std::unique_ptr<RecordSink> csv_printer(Output& output) {
    return std::make_unique<CsvPrinter>(output);
}

} // namespace canvolt
