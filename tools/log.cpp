#include "canvolt/can/socketcan/interface.hpp"
#include "canvolt/can/socketcan/steady_stamps.hpp"
#include "canvolt/connect/recording/inline_polling.hpp"
#include "canvolt/connect/recording/polling_threads.hpp"
#include "canvolt/decode/annotator.hpp"
#include "canvolt/logwrite/flight_recorder.hpp"
#include "canvolt/logwrite/recorder.hpp"
#include "canvolt/support/io/files.hpp"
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
        fail(Status::usage, "'{}' is no size; write bytes, or a number with K, M or G", typed);
    return count << (10 * power);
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
        arguments.option("-o,--output", "FILE", file_.path, "append to this; by default standard output");
        arguments.flag("-z,--gzip", file_.gzip, "compress; the default for a name in .gz");
        arguments.option(
            "--rotate-size", "SIZE",
            [this](const std::string& typed) { file_.rotate_size = parse_size(typed); },
            "start a new file at this size: 100M");
        arguments.option("--rotate-time", "TIME", recording_.rotate_time, "start a new file this often: 1h");
        arguments.option("--keep", "N", file_.keep, "delete all but this many rotated files");
        arguments.flag("--no-comments", no_comments_, "mark a loss with an error frame");
        arguments.option("--around-alarm", "BEFORE,AFTER", around_alarm_,
                         "only the traffic around each new alarm");
        arguments.option("--poll", "INTERVAL", poll_, "ask silent devices for their data");
        arguments.option("-c,--count", "N", count_, "end after this many frames");
        arguments.option("--for", "TIME", span_, "end after this long");
        options_.declare_window(arguments);
        arguments.repeatable("-d,--device", "DEVICE", devices_, "only this device's frames");
        options_.declare_family(arguments);
        options_.declare_dbc(arguments);
        options_.declare_bitrate(arguments);
    }

    Status run() override {
        const auto families = options_.load_families();
        const auto selectors = parse_selectors(devices_, families);
        const auto groups = group_sources(sources_);
        prepare(groups);
        recorder_.emplace(LogFile{file_}, recording_, notify);
        if (suggests_another_format(file_.path))
            notify(text("{} gets candump's log format, whatever its name says", file_.path));
        if (flight_recorder_ || !selectors.empty())
            annotator_.emplace(families, selectors, [this](const Frame& frame, const Annotation& annotation) {
                choose(frame, annotation);
            });

        DamageReport damage{notify, [this](const Diagnostic& note) {
                                recorder_->add_gap(text("lost in converting: {}", printable(note.message)));
                            }};
        for (const auto& group : groups) {
            if (poll_ && group.front().kind != Source::Kind::interface)
                poll_inline(group.front(), families, selectors);
            else
                record(group, families, selectors, damage);
            if (annotator_)
                annotator_->decoder().finish();
        }
        damage.summarise();
        recorder_->finish();
        if (recorder_->lost() > 0)
            fail(Status::refused, "lost {} in all; the log says where", counted(recorder_->lost(), "frame"));
        if (overruns_in_logs_ > 0)
            notify(
                text("the source records {}, where frames were lost", counted(overruns_in_logs_, "overrun")));
        return damage.incomplete() || overruns_in_logs_ > 0 || left_disorder_ ? Status::refused : Status::done;
    }

private:
    void prepare(const std::vector<std::vector<Source>>& groups) {
        const auto& first = groups.front().front();
        file_.path = file_.path == "-" ? "" : file_.path;
        file_.notify = notify;
        file_.comments = !no_comments_;
        file_.gzip = file_.gzip || file_.path.ends_with(".gz");
        const bool rotates = file_.rotate_size || recording_.rotate_time;
        if ((rotates && file_.path.empty()) || (file_.keep && !rotates) || recording_.rotate_time == 0s)
            fail(Status::usage, "rotation needs -o FILE and a size or time above 0, and --keep needs rotation");
        if (poll_ && (!first.is_live() || *poll_ < 10ms))
            fail(Status::usage, "--poll needs a live bus and an interval of at least 10ms");
        for (const auto& group : groups) {
            if (is_same_file(group.front().name == "-" ? "/dev/stdin" : group.front().name, file_.path))
                fail(Status::usage, "{} is both the source and the output; name another file", file_.path);
        }
        recording_.is_live = first.is_outside();
        recording_.queue_size = !recording_.is_live
                                    ? 1 << 20
                                    : Recorder::queue_for_each_bus *
                                          std::max(groups.front().size(),
                                                   first.name == any_interface ? can_interfaces().size() : 1);
        recording_.batch_time = file_.gzip ? 500ms : 20ms; // small gzip members pack badly
        if (first.is_live())
            catch_stop_signals();
        if (!file_.path.empty() && first.is_live())
            note_signal(SIGHUP);
        if (around_alarm_.empty())
            return;
        const auto [before, after] = cut(around_alarm_, ',');
        if (!after)
            fail(Status::usage, "--around-alarm takes two times, as in 30s,10s");
        flight_recorder_.emplace(parse_duration(before), parse_duration(*after),
                                 [this](const Frame& frame) { write(frame); });
    }

    Listening listening() {
        ListenerEvents events{[this] { return while_idle(); }, {}, {}};
        events.frames_lost = [this](const Loss& loss) {
            if (recording_.is_live)
                recorder_->note_loss(loss.count, to_string(loss));
            else
                ++overruns_in_logs_; // its error frame is copied, and is mark enough
        };
        events.link_changed = [this](std::string_view bus, std::string_view words) {
            notify(text("{} {}", bus, words));
            recorder_->add_comment(text("{} {}", bus, words));
        };
        return {options_.rate(), span_, count_.has_value(), events,
                !options_.bitrate.empty() && !options_.rate()};
    }

    void record(std::span<const Source> group, const Families& families, std::span<const Selector> selectors,
                DamageReport& damage) {
        const auto source = open_frames(group, listening(), damage);
        std::optional<PollingThreads> polling;
        if (poll_)
            polling.emplace(group, families, selectors, *poll_, notify);
        for (Frame frame; !is_done(group.front().is_live()) && source->next(frame);)
            take(frame);
        left_disorder_ = polling && !polling->finish();
    }

    void poll_inline(const Source& source, const Families& families, std::span<const Selector> selectors) {
        InlinePolling polling{source, options_.connect_options(), listening(),
                              [this](const Frame& frame) { take(frame); }};
        left_disorder_ = !polling.run(families, selectors, *poll_);
    }

    [[nodiscard]] bool is_done(bool live) const {
        return written_ == count_ || recorder_->has_ended() || (live && options_.window.has_passed());
    }

    Time while_idle() {
        if (take_signal(SIGHUP))
            recorder_->reopen();
        const auto now = steady_time();
        const auto next_release = annotator_ ? annotator_->decoder().release_in_order(now) : never;
        return is_done(poll_.has_value()) ? no_time : std::min(next_release, recorder_->pass_on_due(now));
    }

    void take(const Frame& frame) {
        if (annotator_)
            annotator_->decoder().take(frame);
        else
            choose(frame, {});
    }

    void choose(const Frame& frame, const Annotation& annotation) {
        const auto time = recording_.is_live ? stamps_.of(frame.time) : frame.time;
        if (!options_.window.admits(frame, time) || !annotation.is_chosen)
            return;
        if (!flight_recorder_)
            return write(frame);
        if (!annotation.new_alarm.empty()) {
            if (!flight_recorder_->trigger(time))
                notify(text("the time before this alarm is cut to the last {} frames",
                            FlightRecorder::most_frames));
            recorder_->add_comment("alarm " + annotation.new_alarm);
        }
        flight_recorder_->add(frame, time);
    }

    void write(Frame frame) {
        if (written_ == count_)
            return;
        if (frame.time == no_time) {
            if (written_ == 0)
                notify("the source has no times; its frames are written 1 ms apart");
            frame.time = Time{1ms * written_};
        }
        recorder_->add(frame);
        if (++written_ % 4096 == 0 && take_signal(SIGHUP)) // a busy bus is never idle
            recorder_->reopen();
    }

    std::vector<std::string> sources_;
    std::vector<std::string> devices_;
    std::string around_alarm_;
    std::optional<Duration> poll_;
    std::optional<Duration> span_;
    std::optional<std::uint64_t> count_;
    bool no_comments_ = false;
    BusOptions options_;
    LogFile::Options file_;
    Recorder::Options recording_;

    std::optional<Recorder> recorder_;
    std::optional<FlightRecorder> flight_recorder_;
    std::optional<Annotator> annotator_;
    SteadyStamps stamps_;
    std::uint64_t written_ = 0;
    std::uint64_t overruns_in_logs_ = 0;
    bool left_disorder_ = false;
};

} // namespace

extern const Subcommand log_subcommand{"log", "Record or convert frames, in candump's log format",
                                       "  canvolt log can0 -o pack.log.gz --rotate-time 1h --keep 48\n"
                                       "  canvolt log sim --poll 1s --for 4min -o bench.log\n",
                                       make<Log>};

} // namespace canvolt::tools
