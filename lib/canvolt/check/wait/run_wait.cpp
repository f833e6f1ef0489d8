#include "canvolt/check/wait/run_wait.hpp"

#include "canvolt/check/wait/conditions.hpp"
#include "canvolt/connect/near_misses.hpp"
#include "canvolt/poll/keep_polling.hpp"
#include "canvolt/support/io/signals.hpp"

#include <algorithm>
#include <utility>

namespace canvolt {
namespace {

/// With the time for the answers, a change is seen within half a second.
constexpr Duration wait_poll_interval = 200ms;
/// Longer than the frames of one reading take, and shorter than the time between two readings.
constexpr Duration between_comparisons = 20ms;
/// A log without times is compared as if its frames were this far apart.
constexpr Duration assumed_frame_gap = 10ms;
/// By then every device has sent a full reading.
constexpr Duration time_until_key_hint = 5s;

/// Follows a pack until the wait is over. The checker supplies the alarms, so that they are those of `check`.
class Waiter {
public:
    Waiter(Pack& pack, const Criteria& criteria, std::optional<Duration> span, Notify notify)
        : pack_{pack}, criteria_{criteria}, span_{span}, notify_{std::move(notify)} {
        checker_.set_finding_sink([this](const Finding& finding) { take(finding); });
    }

    void note_frame(const Frame& frame) {
        if (!is_live_) {
            look_at_log(log_time_, frame.time);
            log_time_ = frame.time != no_time ? frame.time
                                              : (log_time_ == no_time ? Time{} : log_time_) + assumed_frame_gap;
            quiet_since_ = no_time;
        }
        result_.first = result_.first == no_time ? frame.time : result_.first;
        result_.last = std::max(result_.last, frame.time);
    }

    void poll(Scanner& scanner) {
        is_live_ = true;
        session_ = &scanner.session();
        awaits_first_search_ = !scanner.is_passive();
        end_ = span_ ? scanner.session().now() + *span_ : never;
        Poller poller{scanner, {}, Pace{wait_poll_interval, 1s}};
        // A module is polled as soon as it has been heard, and not only after the search.
        PollingLoop loop{scanner, poller, criteria_.devices,
                         [&] { despite_silence([&] { poller.add(conditions_.devices()); }); }};
        for (bool must_search = true;; must_search = !scanner.is_passive() && conditions_.lacks_devices()) {
            // Halfway through a search, the first module that answers would pass for the whole pack.
            knows_all_devices_ = !must_search;
            if (must_search)
                loop.search_now();
            loop.step();
            knows_all_devices_ = true;
            awaits_first_search_ = false;
            look(scanner.session().now());
        }
    }

    bool wants_stop() {
        if (is_live_ && !is_over_) {
            const auto now = session_->now();
            pack_.set_now(now);
            if (now >= next_look_)
                look(now);
            if (now >= end_)
                give_up();
        }
        return is_over_ || has_alarm_;
    }

    /// While a pipe is quiet, the log's clock is taken to go on.
    Time while_idle() {
        const auto now = steady_time();
        quiet_since_ = quiet_since_ == no_time ? now : quiet_since_;
        pack_.decoder().release(now);
        if (const auto quiet = now - quiet_since_; log_time_ != no_time && quiet > between_comparisons) {
            if (pack_.has_times())
                pack_.set_now(log_time_ + quiet);
            look_at_log(log_time_ + quiet, never);
        }
        return wants_stop() || (span_ && now >= started_ + *span_) ? no_time : now + 2 * between_comparisons;
    }

    CheckResult conclude() {
        if (!is_live_ && !has_alarm_) {
            knows_all_devices_ = true;
            look(log_time_);
        }
        give_up();
        auto alarms = checker_.conclude();
        std::erase_if(alarms, [this](const Finding& finding) {
            return finding.check != "alarm" || finding.time > over_at_;
        });
        for (auto& alarm : alarms)
            alarm.was_emitted = false; // only this class has had it
        if (!alarms.empty())
            result_.findings = std::move(alarms);
        return std::move(result_);
    }

private:
    void take(const Finding& finding) {
        has_alarm_ = has_alarm_ || finding.check == "alarm";
        if (finding.check == "two_senders" || finding.check == "frozen")
            conditions_.distrust({finding.bus, finding.device}, finding.reason);
    }

    /// Looks at the state that the frames up to `now` have left, unless the `next` frame is part of their
    /// burst.
    void look_at_log(Time now, Time next) {
        if (now == no_time || (next != no_time && next < next_look_ && next >= now))
            return;
        log_start_ = std::min(log_start_, now);
        // Until then, a device that sends once a second may not have been heard.
        knows_all_devices_ = knows_all_devices_ || now >= log_start_ + Scanner::shortest_search;
        look(next == never || next == no_time ? now : next);
    }

    void look(Time now) {
        next_look_ = now == no_time ? no_time : now + between_comparisons;
        if (is_over_)
            return;
        checker_.judge_so_far(pack_.now({}));
        const bool are_all_named = !criteria_.count && !criteria_.devices.empty() &&
                                   std::ranges::all_of(criteria_.devices, &Selector::names_one_device);
        if ((knows_all_devices_ || are_all_named) && !has_alarm_ && conditions_.hold())
            return take_snapshot();
        if (hint_at_ == no_time && !conditions_.devices().empty())
            hint_at_ = now + time_until_key_hint;
        if (hint_at_ != no_time && now >= hint_at_) {
            hint_at_ = never;
            if (const auto key = conditions_.unknown_key(); !key.empty())
                notify_(text("no device has sent {} so far; read shows the keys", key));
        }
    }

    void give_up() {
        if (is_over_)
            return;
        take_snapshot();
        result_.findings = conditions_.unmet();
        // A SECH module that speaks only when it is asked may be there although it has not been heard.
        if (awaits_first_search_ && conditions_.devices().empty())
            result_.findings.clear();
        if (result_.findings.empty())
            result_.findings.push_back(
                {{}, {}, "timeout", "the time ran out before the search for devices had ended"});
        for (auto& finding : result_.findings)
            finding.time = result_.last;
    }

    /// Before the devices are put back, and before any further frame of a log.
    void take_snapshot() {
        is_over_ = true;
        over_at_ = result_.last;
        result_.devices = conditions_.devices();
        for (const auto& device : result_.devices) {
            result_.readings.push_back(pack_.reading_of(device));
            result_.ranges.push_back(checker_.ranges_of(device));
        }
    }

    Pack& pack_;
    const Criteria& criteria_;
    std::optional<Duration> span_;
    Notify notify_;
    Checker checker_{pack_, criteria_};
    Conditions conditions_{pack_, criteria_};
    CheckResult result_;

    bool is_live_ = false;
    /// Only for `wants_stop`, which this session calls. It is gone by the time of `conclude`.
    Session* session_ = nullptr;
    Time started_ = steady_time();
    Time end_ = never;
    Time next_look_ = no_time;
    Time hint_at_ = no_time;
    Time log_start_ = never;
    Time log_time_ = no_time;
    Time quiet_since_ = no_time;
    /// The time of the last frame that counts.
    Time over_at_ = never;
    bool knows_all_devices_ = false;
    bool has_alarm_ = false;
    /// The bus can be asked, and the first search has not ended.
    bool awaits_first_search_ = false;
    bool is_over_ = false;
};

} // namespace

CheckResult run_wait(const Source& source, const ConnectOptions& connect, const Families& families,
                     const Criteria& criteria, const CheckOptions& options) {
    Pack pack{families, only_doubts_about(criteria.devices, connect.notify)};
    Waiter waiter{pack, criteria, options.span, connect.notify};
    WatchPlan plan{.span = options.span, .passive = options.passive, .open_ended = !options.span};
    plan.tap = [&waiter](const Frame& frame) { waiter.note_frame(frame); };
    plan.on_bus = [&waiter](Scanner& scanner) { waiter.poll(scanner); };
    plan.wants_stop = [&waiter] { return waiter.wants_stop(); };
    plan.while_idle = [&waiter] { return waiter.while_idle(); };
    Watched watched;
    try {
        watched = watch(source, connect, pack, std::move(plan));
    } catch (const NotAcknowledged&) {
        // On an empty bus, the last query is still in the queue when the bus is closed.
    }
    if (stop_requested())
        throw Interrupted{};
    report_if_empty(pack, source, connect.notify);
    auto result = waiter.conclude();
    if (watched.status != Status::done)
        result.findings.push_back({{}, {}, "incomplete", watched.shortfall});
    else if (!watched.shortfall.empty())
        result.not_seen = "some frames, since " + watched.shortfall;
    return result;
}

Status status_of_wait(const CheckResult& result) {
    if (result.findings.empty())
        return Status::done;
    return result.findings.front().check == "timeout" ? Status::no_answer : Status::refused;
}

} // namespace canvolt
