#include "canvolt/connect/recording/recording.hpp"

#include "canvolt/can/socketcan/interface.hpp"
#include "canvolt/can/socketcan/steady_stamps.hpp"
#include "canvolt/connect/recording/inline_polling.hpp"
#include "canvolt/connect/recording/polling_threads.hpp"
#include "canvolt/decode/annotator.hpp"
#include "canvolt/logwrite/flight_recorder.hpp"
#include "canvolt/logwrite/recorder.hpp"

namespace canvolt {
namespace {

Recorder::Options recorder_options(std::span<const Source> group, const RecordingOptions& options) {
    const bool is_live = group.front().is_outside();
    const auto buses =
        std::max(group.size(), group.front().name == any_interface ? can_interfaces().size() : 1);
    return {.queue_size = is_live ? Recorder::queue_for_each_bus * buses : 1 << 20,
            .is_live = is_live,
            .batch_time = options.file.gzip ? 500ms : 20ms, // small gzip members pack badly
            .rotate_time = options.rotate_time};
}

/// The way of a frame: source, annotator, time window, flight recorder, recorder.
class Recording {
public:
    Recording(std::span<const Source> first, const ConnectOptions& connect, const Families& families,
              const RecordingOptions& options)
        : connect_{connect}, families_{families}, options_{options}, is_live_{first.front().is_outside()},
          recorder_{LogFile{options.file}, recorder_options(first, options), connect.notify} {
        if (options.around_alarm)
            flight_recorder_.emplace(options.around_alarm->before, options.around_alarm->after,
                                     [this](const Frame& frame) { write(frame); });
        if (flight_recorder_ || !options.devices.empty())
            annotator_.emplace(
                families, options.devices,
                [this](const Frame& frame, const Annotation& annotation) { choose(frame, annotation); });
    }

    void add(std::span<const Source> group) {
        if (options_.poll && group.front().kind != Source::Kind::interface)
            poll_inline(group.front());
        else
            listen(group);
        if (annotator_)
            annotator_->decoder().finish();
    }

    Status finish() {
        damage_.summarise();
        recorder_.finish();
        if (recorder_.lost() > 0)
            fail(Status::refused, "lost at least {} in all; the log says where",
                 counted(recorder_.lost(), "frame"));
        if (overruns_in_logs_ > 0)
            connect_.notify(
                text("the source records {}, where frames were lost", counted(overruns_in_logs_, "overrun")));
        return damage_.incomplete() || overruns_in_logs_ > 0 || left_disorder_ ? Status::refused : Status::done;
    }

private:
    Listening listening() {
        ListenerEvents events{[this] { return while_idle(); }, {}, {}};
        events.frames_lost = [this](const Loss& loss) {
            if (is_live_)
                recorder_.note_loss(loss.count, to_string(loss));
            else
                ++overruns_in_logs_; // its error frame is copied, and is mark enough
        };
        events.link_changed = [this](std::string_view bus, std::string_view words) {
            connect_.notify(text("{} {}", bus, words));
            recorder_.add_comment(text("{} {}", bus, words));
        };
        return {connect_.rate, options_.span, options_.count.has_value(), events, connect_.finds_rate};
    }

    void listen(std::span<const Source> group) {
        const auto source = open_frames(group, listening(), damage_);
        std::optional<PollingThreads> polling;
        if (options_.poll)
            polling.emplace(group, families_, options_.devices, *options_.poll, connect_.notify);
        for (Frame frame; !is_done(group.front().is_live()) && source->next(frame);)
            take(frame);
        left_disorder_ = polling && !polling->finish();
    }

    void poll_inline(const Source& source) {
        InlinePolling polling{source, connect_, listening(), [this](const Frame& frame) { take(frame); }};
        left_disorder_ = !polling.run(families_, options_.devices, *options_.poll);
    }

    [[nodiscard]] bool is_done(bool live) const {
        return written_ == options_.count || recorder_.has_ended() || (live && window_.has_passed());
    }

    Time while_idle() {
        if (options_.wants_reopen())
            recorder_.reopen();
        const auto now = steady_time();
        const auto next_release = annotator_ ? annotator_->decoder().release_in_order(now) : never;
        return is_done(options_.poll.has_value()) ? no_time
                                                  : std::min(next_release, recorder_.pass_on_due(now));
    }

    void take(const Frame& frame) {
        if (annotator_)
            annotator_->decoder().take(frame);
        else
            choose(frame, {});
    }

    void choose(const Frame& frame, const Annotation& annotation) {
        const auto time = is_live_ ? stamps_.of(frame.time) : frame.time;
        if (!window_.admits(frame, time) || !annotation.is_chosen)
            return;
        if (!flight_recorder_)
            return write(frame);
        if (!annotation.new_alarm.empty()) {
            if (!flight_recorder_->trigger(time))
                connect_.notify(text("the time before this alarm is cut to the last {} frames",
                                     FlightRecorder::most_frames));
            recorder_.add_comment("alarm " + annotation.new_alarm);
        }
        flight_recorder_->add(frame, time);
    }

    void write(Frame frame) {
        if (written_ == options_.count)
            return;
        if (frame.time == no_time) {
            if (written_ == 0)
                connect_.notify("the source has no times; its frames are written 1 ms apart");
            frame.time = Time{1ms * written_};
        }
        recorder_.add(frame);
        if (++written_ % 4096 == 0 && options_.wants_reopen()) // a busy bus is never idle
            recorder_.reopen();
    }

    const ConnectOptions& connect_;
    const Families& families_;
    const RecordingOptions& options_;
    bool is_live_;
    Recorder recorder_;
    TimeWindow window_ = options_.window;
    DamageReport damage_{connect_.notify, [this](const Diagnostic& note) {
                             recorder_.add_gap(text("lost in converting: {}", printable(note.message)));
                         }};
    std::optional<FlightRecorder> flight_recorder_;
    std::optional<Annotator> annotator_;
    SteadyStamps stamps_;
    std::uint64_t written_ = 0;
    std::uint64_t overruns_in_logs_ = 0;
    bool left_disorder_ = false;
};

} // namespace

Status record_frames(const std::vector<std::vector<Source>>& sources, const ConnectOptions& connect,
                     const Families& families, const RecordingOptions& options) {
    Recording recording{sources.front(), connect, families, options};
    for (const auto& group : sources)
        recording.add(group);
    return recording.finish();
}

} // namespace canvolt
