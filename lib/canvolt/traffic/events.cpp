#include "canvolt/traffic/events.hpp"

#include "canvolt/connect/near_misses.hpp"
#include "canvolt/connect/watch.hpp"
#include "canvolt/poll/keep_polling.hpp"
#include "canvolt/support/io/signals.hpp"
#include "canvolt/traffic/event_finder.hpp"

#include <utility>

namespace canvolt {
namespace {

/// Joins the source, the finder and the queue, and decides when events are printed.
class EventWatch final : private RecordSink {
public:
    EventWatch(const Source& source, const ConnectOptions& connect, const Families& families,
               const EventOptions& options, RecordSink& results)
        : source_{source}, connect_{connect}, options_{options}, results_{results},
          window_{std::exchange(source_.window, {})}, pack_{families, only_doubts_about(options.devices,
                                                                                        connect.notify)} {
        pack_.skip_finding_scales();
        queue_.set_window(window_.is_set() ? never : no_time, never);
    }

    Status run() {
        Status status = Status::done;
        try {
            status =
                watch(source_, connect_, pack_, source_.is_live() ? plan_for_bus() : plan_for_log()).status;
        } catch (const Error&) {
            queue_.flush(never); // the events before the failure are good
            throw;
        }
        finder_.look_for_silence(std::min(pack_.now({}), end_));
        queue_.flush(never);
        explain_gaps();
        return status;
    }

private:
    /// A frame can wait this long in the decoder, so an event from that long ago can still be found.
    static constexpr Duration lag = Decoder::longest_hold;

    /// Devices are chosen only here, because a serial number can become known after the device's first event.
    void take(const Record& event) override {
        const auto is_it = [&event](const DeviceInfo& device) {
            return device.device == event.device && device.bus == event.bus;
        };
        if (options_.devices.empty() || event.device.family.empty() || event.find("command") != nullptr ||
            std::ranges::any_of(select(pack_.device_list().devices(), options_.devices), is_it)) {
            results_.take(event);
            ++printed_;
        }
    }

    WatchPlan plan_for_bus() {
        WatchPlan plan{.passive = options_.passive, .open_ended = !options_.span};
        plan.tap = [this](const Frame& frame) {
            if (frame.direction == Direction::sent)
                finder_.note_own_frame(frame);
            finder_.note_frame(frame);
        };
        plan.on_bus = [this](Scanner& scanner) {
            bus_ = &scanner.session().bus();
            keep_polling(scanner, options_.devices, 1s, options_.span ? bus_->now() + *options_.span : never);
            pack_.stop_clock();
            bus_ = nullptr;
        };
        plan.wants_stop = [this] {
            if (bus_ == nullptr || bus_->now() < next_look_)
                return has_no_reader_;
            next_look_ = bus_->now() + 100ms;
            if (const auto dropped = bus_->dropped(); dropped > std::exchange(dropped_, dropped))
                finder_.note_loss("frames could not be received in time");
            pack_.set_now(bus_->now());
            return !print_until(pack_.now({}));
        };
        return plan;
    }

    WatchPlan plan_for_log() {
        WatchPlan plan;
        plan.tap = [this](const Frame& frame) {
            if (window_.is_set() || options_.span)
                follow_window(frame);
            finder_.note_frame(frame);
            if (queue_.is_full())
                print_until(pack_.has_times() ? pack_.now({}) : never);
        };
        plan.on_missing_frames = [this](const Diagnostic& reason) { finder_.note_loss(reason.message); };
        plan.wants_stop = [this] { return end_ != never || has_no_reader_ || stop_requested(); };
        plan.while_idle = [this] { return while_idle(); };
        return plan;
    }

    /// The whole log is read and only the events are cut to the window. Otherwise every device would seem to
    /// appear, and every standing alarm to start, at --from.
    void follow_window(const Frame& frame) {
        if (options_.span && frame.time == no_time)
            fail(Status::usage, "--for needs a log with times");
        const auto steady = pack_.decoder().clock().without_steps(frame.time);
        if (window_.admits(frame) && start_ == no_time) {
            pack_.decoder().release(steady_time());
            start_ = steady;
            queue_.set_window(start_, never);
            if (const auto alarms = finder_.alarms_on(); !alarms.empty())
                connect_.notify("already active at --from: " + join(alarms));
        }
        if (start_ != no_time &&
            (window_.has_passed() || (options_.span && steady - start_ >= *options_.span))) {
            end_ = steady;
            queue_.set_window(start_, end_);
        }
    }

    /// A pipe from candump is followed like a bus. One from zcat runs dry now and then too, but its clock
    /// races, and its events wait so that they are folded as those of a file are.
    Time while_idle() {
        constexpr Duration between_looks = 250ms;
        constexpr int fastest_live_speed = 100;
        const auto now = steady_time();
        pack_.decoder().release(now);
        if (now < next_look_)
            return next_look_;
        const auto logged = pack_.has_times() ? pack_.decoder().clock().now() : no_time;
        const auto before = std::exchange(logged_at_last_look_, logged);
        const bool is_first_look = std::exchange(next_look_, now + between_looks) == no_time;
        if (logged != before)
            quiet_since_ = now;
        if (is_first_look ||
            (logged != before && (before == no_time || logged - before > fastest_live_speed * between_looks)))
            return next_look_;
        // While a pipe that has been keeping up with real time is quiet, the log's clock is taken to go on.
        const auto quiet = now - quiet_since_;
        live_looks_ += logged != before ? 1U : 0U;
        const bool goes_on = logged == no_time
                                 ? print_until(never)
                                 : print_until(logged + quiet, live_looks_ >= 2 ? logged + quiet : logged);
        return goes_on ? next_look_ : no_time;
    }

    /// Returns false when nobody reads the events any more.
    bool print_until(Time now) { return print_until(now, now); }
    bool print_until(Time now, Time heard_until) {
        if (now == no_time)
            return true;
        finder_.look_for_silence(heard_until - lag);
        queue_.flush(now == never ? never : now - lag);
        has_no_reader_ = !options_.flush();
        return !has_no_reader_;
    }

    void explain_gaps() const {
        if (has_no_reader_)
            return;
        const auto found = pack_.device_list().devices();
        for (const auto& selector : options_.devices) {
            if (select(found, {&selector, 1}).empty())
                fail_as_not_found(selector, source_.label());
        }
        if (found.empty() && printed_ == 0 && !stop_requested())
            fail_as_empty(pack_, source_);
        if (printed_ == 0)
            connect_.notify("there was no event");
        if (!pack_.has_times())
            connect_.notify("the log has no times, so dropouts and durations are not shown");
    }

    Source source_;
    const ConnectOptions& connect_;
    const EventOptions& options_;
    RecordSink& results_;
    TimeWindow window_;
    Pack pack_;
    EventQueue queue_{*this};
    EventFinder finder_{pack_, options_.devices, queue_};

    /// Of the window, on the pack's clock.
    Time start_ = no_time;
    Time end_ = never;
    /// Null unless a live bus is being polled.
    const Bus* bus_ = nullptr;
    std::uint64_t dropped_ = 0;
    Time next_look_ = no_time;
    Time logged_at_last_look_ = no_time;
    Time quiet_since_ = steady_time();
    unsigned live_looks_ = 0;
    std::uint64_t printed_ = 0;
    bool has_no_reader_ = false;
};

} // namespace

Status report_events(const Source& source, const ConnectOptions& connect, const Families& families,
                     const EventOptions& options, RecordSink& results) {
    return EventWatch{source, connect, families, options, results}.run();
}

} // namespace canvolt
