#include "canvolt/connect/recording/recording.hpp"
#include "canvolt/support/io/signals.hpp"
#include "cli/console.hpp"
#include "cli/shared_options.hpp"

#include <csignal>

namespace canvolt::tools {
namespace {

std::uint64_t parse_size(std::string_view typed) {
    const auto digits = std::min(typed.find_first_not_of("0123456789"), typed.size());
    const auto unit = lower(typed.substr(digits));
    const auto power = unit.empty() ? 0 : std::string_view{"bkmg"}.find(unit.front());
    const auto count = to_unsigned(typed.substr(0, digits)).value_or(0);
    if (count == 0 || count > 0xFFFF'FFFF || power > 3 ||
        (unit.size() > 1 && unit.substr(1) != "b" && unit.substr(1) != "ib"))
        fail(Status::usage, "'{}' is not a size; write bytes, or a number with K, M or G", typed);
    return count << (10 * power);
}

RecordingOptions::AroundAlarm parse_around_alarm(std::string_view typed) {
    const auto [before, after] = cut(typed, ',');
    if (!after)
        fail(Status::usage, "--around-alarm takes two times, as in 30s,10s");
    return {parse_duration(before), parse_duration(*after)};
}

bool suggests_another_format(const std::string& path) {
    constexpr std::array endings{".asc",  ".blf",    ".bz2", ".csv", ".mdf", ".mf4",
                                 ".pcap", ".pcapng", ".trc", ".xz",  ".zip", ".zst"};
    return std::ranges::any_of(endings,
                               [name = lower(path)](const char* ending) { return name.ends_with(ending); });
}

class Log final : public Command {
public:
    void declare(Arguments& arguments) override {
        arguments.remaining("SOURCE", sources_, "interfaces, any, slcan:PORT, sim, or logs");
        arguments.output("-o,--output", Content::candump_log, recording_.file.path,
                         "append to this; by default standard output", ExistingFile::left_to_writer);
        arguments.flag("-z,--gzip", recording_.file.gzip, "compress; the default for a name in .gz");
        arguments.option(
            "--rotate-size", "SIZE",
            [this](const std::string& typed) { recording_.file.rotate_size = parse_size(typed); },
            "start a new file at this size: 100M");
        arguments.option("--rotate-time", "TIME", recording_.rotate_time, "start a new file this often: 1h");
        arguments.option("--keep", "N", recording_.file.keep, "delete all but this many rotated files");
        arguments.flag("--no-comments", no_comments_, "mark a loss with an error frame");
        arguments.option(
            "--around-alarm", "BEFORE,AFTER",
            [this](const std::string& typed) { recording_.around_alarm = parse_around_alarm(typed); },
            "only the traffic around each new alarm");
        arguments.option("--poll", "INTERVAL", recording_.poll, "ask silent devices for their data");
        arguments.option("-c,--count", "N", recording_.count, "end after this many frames");
        arguments.option("--for", "TIME", recording_.span, "end after this long");
        options_.declare_window(arguments);
        arguments.repeatable("-d,--device", "DEVICE", devices_, "only this device's frames");
        options_.declare_family(arguments);
        options_.declare_dbc(arguments);
        options_.declare_bitrate(arguments);
    }

    Status run() override {
        const auto families = options_.load_families();
        recording_.devices = parse_selectors(devices_, families);
        recording_.window = options_.window;
        const auto groups = group_sources(sources_);
        prepare(groups);
        if (groups.front().front().is_live()) {
            catch_stop_signals();
            if (!recording_.file.path.empty())
                note_signal(SIGHUP);
            recording_.wants_reopen = [] { return take_signal(SIGHUP); };
        }
        return record_frames(groups, options_.connect_options(), families, recording_);
    }

private:
    void prepare(const std::vector<std::vector<Source>>& groups) {
        auto& file = recording_.file;
        const auto& first = groups.front().front();
        file.path = file.path == "-" ? "" : file.path;
        file.notify = notify;
        file.comments = !no_comments_;
        file.gzip = file.gzip || file.path.ends_with(".gz");
        file.rotates = file.rotate_size || recording_.rotate_time;
        if ((file.rotates && file.path.empty()) || (file.keep && !file.rotates) || recording_.rotate_time == 0s)
            fail(Status::usage,
                 "--rotate-size and --rotate-time need -o FILE and a value above 0; --keep needs one of them");
        if (recording_.poll && (!first.is_live() || *recording_.poll < 10ms))
            fail(Status::usage, "--poll needs a live bus and an interval of at least 10ms");
        if (suggests_another_format(file.path))
            notify(text("{} gets candump's log format, whatever its name says", file.path));
    }

    std::vector<std::string> sources_;
    std::vector<std::string> devices_;
    bool no_comments_ = false;
    BusOptions options_;
    RecordingOptions recording_;
};

} // namespace

extern const Subcommand log_subcommand{"log", "Record or convert frames, in candump's log format",
                                       "  canvolt log can0 -o pack.log.gz --rotate-time 1h --keep 48\n"
                                       "  canvolt log sim --poll 1s --for 4min -o bench.log\n",
                                       make<Log>};

} // namespace canvolt::tools
