#include "canvolt/api/conversions.hpp"
#include "canvolt/connect/open_frames.hpp"
#include "canvolt/dbc/dbc_files.hpp"
#include "canvolt/decode/decoder.hpp"

namespace canvolt::api {
namespace {

class LogRecords final : public RecordSink {
public:
    explicit LogRecords(const std::function<void(const LogRecord&)>& on_record) : on_record_{on_record} {}
    void take(const canvolt::Record& record) override {
        on_record_({to_public(record), std::string{record.bus}});
    }

private:
    const std::function<void(const LogRecord&)>& on_record_;
};

} // namespace

bool read_log(const std::string& path, const std::function<void(const LogRecord&)>& on_record,
              const Options& options) try {
    const Source source{path};
    if (source.is_live())
        fail(Status::usage, "{} is a live bus, and read_log takes a log; use a Bus", path);
    const auto notify = warnings_of(options);
    const Families families{options.families, dbc::load_families(options.dbc_files, notify)};
    LogRecords records{on_record};
    canvolt::Decoder decoder{families, records, notify};
    DamageReport damage{notify};
    const auto while_idle = [&decoder] { return decoder.release(steady_time()); };
    const auto frames = open_frames({&source, 1}, {.events = {while_idle, {}, {}}}, damage);
    try {
        for (canvolt::Frame frame; frames->next(frame);)
            decoder.take(frame);
    } catch (const canvolt::Error&) {
        decoder.finish(); // the frames before the failure are good
        throw;
    }
    decoder.finish();
    damage.summarise();
    return !damage.incomplete();
} catch (const canvolt::Error& error) {
    throw Error{static_cast<int>(error.status()), error.what()};
}

} // namespace canvolt::api
