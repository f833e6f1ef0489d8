#include "cli/source.hpp"

#include "canvolt/can/interface.hpp"
#include "canvolt/can/socket_bus.hpp"
#include "canvolt/logfile/open_log.hpp"
#include "canvolt/logfile/trace_bus.hpp"
#include "canvolt/sim/bench_file.hpp"
#include "canvolt/support/files.hpp"
#include "canvolt/support/signals.hpp"
#include "cli/console.hpp"

namespace canvolt::tools {
namespace {

Source::Kind kind_of(const std::string& name) {
    if (name == "sim" || name.starts_with("sim:"))
        return Source::Kind::simulator;
    if (name == any_interface || is_can_interface(name))
        return Source::Kind::interface;
    if (name != "-" && name.find_first_of("./") == std::string::npos && !path_exists(name))
        fail_as_no_interface(name, " and no file");
    return Source::Kind::file;
}

void set_bitrate(const std::string& interface, Bitrate rate) {
    const auto link = link_of(interface);
    if (!link) {
        notify(text("{} is virtual and has no bit rate; going on", interface));
        if (!is_up(interface))
            bring_up(interface);
    } else if (link != Link{rate} || is_bus_off(interface)) {
        configure_link(interface, Link{rate});
    }
}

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

Source::Source(std::string_view argument) {
    auto parts =
        path_exists(std::string{argument}) ? FilteredName{std::string{argument}, {}} : split_filters(argument);
    name = std::move(parts.name);
    filters = std::move(parts.filters);
    if (const auto [before, after] = cut(name, ',');
        after && !path_exists(name) && (before == "sim" || is_can_interface(std::string{before})))
        fail(Status::usage, "'{}' is no filter; write ID:MASK or ID~MASK in hex, as in {},100:700", *after,
             before);
    kind = kind_of(name);
}

std::unique_ptr<Bus> open_bus(const Source& source, std::optional<Bitrate> rate, bool real_time,
                              bool may_be_down) {
    if (source.kind == Source::Kind::file) {
        DamageReport damage{notify};
        return trace_bus(*open_log(open_stream(source.name), source.label(), damage), source.label());
    }
    if (source.kind == Source::Kind::simulator) {
        std::unique_ptr<SimBus> bus = source.bench_file().empty()
                                          ? std::make_unique<SimBus>(Bench{default_bench(), "sim"})
                                          : BenchFileBus::open(source.bench_file(), notify);
        if (rate)
            bus->set_link({*rate});
        if (real_time)
            bus->keep_pace();
        return bus;
    }
    if (source.name == any_interface)
        fail(Status::usage, "this talks on one bus; name an interface in place of 'any'");
    if (rate)
        set_bitrate(source.name, *rate);
    if (!may_be_down && !is_up(source.name))
        fail_as_down(source.name);
    if (!may_be_down && is_bus_off(source.name))
        fail_as_bus_off(source.name);
    return std::make_unique<SocketBus>(source.name);
}

std::vector<std::vector<Source>> group_sources(const std::vector<std::string>& arguments) {
    std::vector<std::vector<Source>> groups;
    for (const auto& argument : arguments.empty() ? std::vector<std::string>{"-"} : arguments) {
        Source source{argument};
        if (!groups.empty() && (source.is_live() || groups.front().front().is_live())) {
            if (source.kind != Source::Kind::interface || groups.front().front().kind != source.kind)
                fail(Status::usage, "give files, or interfaces, or the simulator, but no mix of them");
            groups.front().push_back(std::move(source));
        } else {
            groups.push_back({std::move(source)});
        }
    }
    return groups;
}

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
    auto log = open_log(open_stream(source.name, events.while_idle), source.label(), damage);
    if (!listening.span && source.filters.pass_everything())
        return log;
    return std::make_unique<Bounded>(std::move(log), source.filters, listening.span, no_time);
}

} // namespace canvolt::tools
