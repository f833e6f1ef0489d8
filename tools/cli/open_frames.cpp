#include "cli/open_frames.hpp"

#include "canvolt/can/interface.hpp"
#include "canvolt/logfile/open_log.hpp"
#include "canvolt/support/signals.hpp"
#include "cli/console.hpp"
#include "cli/open_bus.hpp"

namespace canvolt::tools {
namespace {

/// Ends a stream by its frames' times, and applies filters that no kernel has applied.
class Bounded final : public FrameSource {
public:
    Bounded(std::unique_ptr<FrameSource> source, Filters filters, std::optional<Duration> span, Time start)
        : source_{std::move(source)}, filters_{std::move(filters)}, span_{span}, start_{start} {}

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
    Time start_;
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

std::unique_ptr<FrameSource> listen_to_interfaces(std::span<const Source> group, Listening listening) {
    std::vector<FilteredName> interfaces;
    for (const auto& source : group) {
        for (const auto& name : source.name == any_interface ? can_interfaces() : std::vector{source.name}) {
            if (listening.rate)
                set_bitrate(name, *listening.rate);
        }
        interfaces.push_back({source.name, source.filters});
    }
    const auto end = listening.span ? steady_time() + *listening.span : never;
    listening.events.while_idle = [end, idle = listening.events.while_idle] {
        const auto next_call = idle();
        return steady_time() >= end ? no_time : std::min(next_call, end);
    };
    const auto start = wall_time();
    return std::make_unique<Bounded>(listen_to(interfaces, listening.events), Filters{}, listening.span, start);
}

} // namespace

std::unique_ptr<FrameSource> open_frames(std::span<const Source> group, Listening listening,
                                         DamageReport& damage) {
    auto& events = listening.events;
    if (!events.while_idle)
        events.while_idle = [] { return never; };
    if (!events.link_changed)
        events.link_changed = [](std::string_view interface, std::string_view words) {
            notify(text("{} {}", interface, words));
        };
    if (!events.frames_lost)
        events.frames_lost = [&damage](std::string_view interface, std::uint64_t count) {
            damage.recorded_loss(interface, text("lost {} in the kernel", counted(count, "frame")));
        };

    const auto& source = group.front();
    if (source.is_live())
        catch_stop_signals();
    if (source.kind == Source::Kind::interface)
        return listen_to_interfaces(group, std::move(listening));
    if (source.kind == Source::Kind::simulator) {
        auto bus = open_bus(source, listening.rate, !listening.span && !listening.is_bounded);
        return std::make_unique<Bounded>(std::make_unique<BusListener>(std::move(bus), std::move(listening)),
                                         source.filters, std::nullopt, no_time);
    }
    auto log =
        open_log(open_stream(source.name, events.while_idle), source.label(), damage, source.log_options);
    if (!listening.span && source.filters.pass_everything())
        return log;
    return std::make_unique<Bounded>(std::move(log), source.filters, listening.span, no_time);
}

std::string read_log_into(Decoder& decoder, const Source& source, std::optional<Duration> span,
                          const Tap& tap) {
    DamageReport damage{notify};
    const auto frames = open_frames({&source, 1}, {.span = span}, damage);
    for (Frame frame; frames->next(frame);) {
        if (tap)
            tap(frame);
        decoder.take(frame);
    }
    decoder.finish();
    damage.summarise();
    return damage.shortfall();
}

} // namespace canvolt::tools
