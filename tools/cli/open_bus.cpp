#include "cli/open_bus.hpp"

#include "canvolt/can/interface.hpp"
#include "canvolt/can/socket_bus.hpp"
#include "canvolt/logfile/open_log.hpp"
#include "canvolt/logfile/trace_bus.hpp"
#include "canvolt/sim/bench_file.hpp"
#include "cli/console.hpp"

namespace canvolt::tools {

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

std::unique_ptr<Bus> open_bus(const Source& source, std::optional<Bitrate> rate, bool real_time,
                              bool may_be_down) {
    if (source.kind == Source::Kind::file) {
        DamageReport damage{notify};
        return trace_bus(*open_log(open_stream(source.name), source.label(), damage, source.log_options),
                         source.label());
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

} // namespace canvolt::tools
