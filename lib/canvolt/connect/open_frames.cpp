#include "canvolt/connect/open_frames.hpp"

#include "canvolt/can/error_frame.hpp"
#include "canvolt/can/slcan/slcan_source.hpp"
#include "canvolt/can/socketcan/interface.hpp"
#include "canvolt/can/socketcan/socket_source.hpp"
#include "canvolt/connect/connection.hpp"
#include "canvolt/logread/open_log.hpp"
#include "canvolt/support/io/signals.hpp"

namespace canvolt {
namespace {

/// Ends a stream by its frames' times, and applies filters that no kernel has applied.
class Bounded final : public FrameSource {
public:
    Bounded(std::unique_ptr<FrameSource> frames, Filters filters, std::optional<Duration> span)
        : source_{std::move(frames)}, filters_{std::move(filters)}, span_{span} {}

    bool next(Frame& frame) override {
        while (source_->next(frame)) {
            if (span_ && frame.time == no_time)
                fail(Status::usage, "--for needs a log with times");
            start_ = start_ == no_time ? frame.time : start_;
            if (span_ && frame.time - start_ >= *span_)
                return false;
            if (filters_.pass(frame))
                return true;
        }
        return false;
    }

private:
    std::unique_ptr<FrameSource> source_;
    Filters filters_;
    std::optional<Duration> span_;
    Time start_ = no_time;
};

/// The frames of a log that lie in its time window. It reads to the log's end, since logs that were joined need
/// not be in order.
class Windowed final : public FrameSource {
public:
    Windowed(std::unique_ptr<FrameSource> log, const Source& source, Tap before_window, DamageReport& damage)
        : log_{std::move(log)}, filters_{source.filters}, window_{source.window}, label_{source.label()},
          before_window_{std::move(before_window)}, damage_{damage} {}

    bool next(Frame& frame) override {
        while (log_->next(frame)) {
            const bool is_inside = window_.admits(frame);
            damage_.set_ignoring(!is_inside);
            if (is_inside)
                return has_begun_ = true;
            if (!has_begun_ && !window_.has_passed() && before_window_ && filters_.pass(frame))
                before_window_(frame);
        }
        damage_.set_ignoring(false);
        if (!has_begun_)
            damage_.note(label_, "no frame lies between --from and --to");
        return false;
    }

private:
    std::unique_ptr<FrameSource> log_;
    Filters filters_;
    TimeWindow window_;
    std::string label_;
    Tap before_window_;
    DamageReport& damage_;
    bool has_begun_ = false;
};

/// In a log, the error frame of an overrun tells of a loss, as it did on the bus.
class OverrunWatch final : public FrameSource {
public:
    OverrunWatch(std::unique_ptr<FrameSource> log, std::function<void(const Loss&)> frames_lost)
        : log_{std::move(log)}, frames_lost_{std::move(frames_lost)} {}

    bool next(Frame& frame) override {
        if (!log_->next(frame))
            return false;
        if (frame.type == FrameType::error && reports_overrun(frame))
            frames_lost_({frame.bus, Loss::Place::controller});
        return true;
    }

private:
    std::unique_ptr<FrameSource> log_;
    std::function<void(const Loss&)> frames_lost_;
};

class BusListener final : public FrameSource {
public:
    BusListener(std::unique_ptr<Bus> bus, Listening listening)
        : bus_{std::move(bus)}, end_{listening.span ? bus_->now() + *listening.span : never},
          listening_{std::move(listening)} {}

    bool next(Frame& frame) override {
        while (bus_->now() < end_ && !stop_requested()) {
            if (bus_->receive(frame, std::min(end_, bus_->now() + 100ms)))
                return true;
            if (!listening_.span && listening_.events.while_idle() == no_time)
                break;
        }
        return false;
    }

private:
    std::unique_ptr<Bus> bus_;
    Time end_;
    Listening listening_;
};

/// The stated rate, or the one at which the bus is heard to talk.
std::optional<Bitrate> rate_to_listen_at(const Source& source, const Listening& listening,
                                         const Notify& notify) {
    if (!listening.finds_rate)
        return listening.rate;
    const Families families{{}};
    Pack pack{families};
    Connection connection{source, {.finds_rate = true, .notify = notify}, pack, {.passive = true}};
    const auto rate = connection.session().bus().link().value_or(Link{}).rate;
    connection.finish();
    return rate == Bitrate{} ? std::nullopt : std::optional{rate};
}

std::unique_ptr<FrameSource> listen_to_interfaces(std::span<const Source> group, Listening listening,
                                                  const Notify& notify) {
    std::vector<FilteredName> interfaces;
    for (const auto& source : group) {
        for (const auto& name : source.name == any_interface ? can_interfaces() : std::vector{source.name}) {
            if (const auto rate = rate_to_listen_at(Source{name}, listening, notify))
                set_bitrate(name, *rate, notify);
        }
        interfaces.push_back({source.name, source.filters});
    }
    return listen_to(interfaces, listening.span ? steady_time() + *listening.span : never,
                     std::move(listening.events));
}

std::unique_ptr<FrameSource> listen_to_simulator(const Source& source, Listening listening,
                                                 const Notify& notify) {
    auto bus = open_bus(source, {.rate = rate_to_listen_at(source, listening, notify),
                                 .real_time = !listening.span && !listening.is_bounded,
                                 .notify = notify});
    return std::make_unique<Bounded>(std::make_unique<BusListener>(std::move(bus), std::move(listening)),
                                     source.filters, std::nullopt);
}

} // namespace

std::unique_ptr<FrameSource> open_frames(std::span<const Source> group, Listening listening,
                                         DamageReport& damage) {
    const auto& notify = damage.notify();
    auto& events = listening.events;
    if (!events.while_idle)
        events.while_idle = [] { return never; };
    if (!events.link_changed)
        events.link_changed = [&notify](std::string_view interface, std::string_view words) {
            notify(text("{} {}", interface, words));
        };
    if (!events.frames_lost)
        events.frames_lost = [&damage, label = group.front().label()](const Loss& loss) {
            damage.recorded_loss(label, to_string(loss));
        };

    const auto& source = group.front();
    if (source.kind == Source::Kind::interface)
        return listen_to_interfaces(group, std::move(listening), notify);
    if (source.kind == Source::Kind::adapter)
        return listen_to(source.serial_address(),
                         rate_for_adapter(source, rate_to_listen_at(source, listening, notify)), source.filters,
                         listening.span, events);
    if (source.kind == Source::Kind::simulator)
        return listen_to_simulator(source, std::move(listening), notify);
    auto stream = listening.opened ? std::move(listening.opened) : open_stream(source.name, events.while_idle);
    auto log = open_log(std::move(stream), source.label(), damage, source.log_options);
    if (source.window.is_set())
        log = std::make_unique<Windowed>(std::move(log), source, std::move(listening.before_window), damage);
    log = std::make_unique<OverrunWatch>(std::move(log), events.frames_lost);
    if (!listening.span && source.filters.pass_everything())
        return log;
    return std::make_unique<Bounded>(std::move(log), source.filters, listening.span);
}

} // namespace canvolt
