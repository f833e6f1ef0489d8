#include "canvolt/connect/open_bus.hpp"

#include "canvolt/can/slcan/slcan_bus.hpp"
#include "canvolt/can/socketcan/interface.hpp"
#include "canvolt/can/socketcan/link_control.hpp"
#include "canvolt/can/socketcan/socket_bus.hpp"
#include "canvolt/connect/trace_bus.hpp"
#include "canvolt/logread/open_log.hpp"
#include "canvolt/sim/bench_file.hpp"
#include "canvolt/support/io/files.hpp"
#include "canvolt/support/io/signals.hpp"

namespace canvolt {
namespace {

std::unique_ptr<Bus> open_trace_as_bus(const Source& source, const Opening& opening) {
    if (source.name.starts_with("/dev/tty") || source.name.starts_with("/dev/serial/"))
        fail(Status::usage, "{0} is a serial port; name the adapter on it as slcan:{0}", source.name);
    DamageReport damage{opening.notify};
    return trace_bus(*open_log(open_stream(source.name), source.label(), damage, source.log_options),
                     source.label(), opening.families);
}

std::unique_ptr<Bus> open_simulator(const Source& source, const Opening& opening) {
    auto bus = open_bench(source.bench_file(), opening.notify);
    if (opening.rate)
        bus->set_link({*opening.rate});
    if (opening.real_time)
        bus->keep_pace();
    return bus;
}

std::unique_ptr<Bus> open_adapter(const Source& source, const Opening& opening) {
    const auto rate = opening.finds_rate ? std::nullopt : std::optional{rate_for_adapter(source, opening.rate)};
    return std::make_unique<SlcanBus>(source.serial_address(), rate, opening.notify);
}

/// Waits for a link that `restart-ms` is about to bring back from bus-off.
void require_usable(const std::string& interface) {
    constexpr Duration longest_wait = 10s;
    if (!is_up(interface))
        fail_as_down(interface);
    auto status = status_of(interface);
    const auto deadline = steady_time() + std::min(2 * status.restart_delay, longest_wait);
    for (; status.bus_off; status = status_of(interface)) {
        if (steady_time() >= deadline || stop_requested())
            throw BusOff{interface};
        wait_until_ready({}, steady_time() + 10ms);
    }
}

std::unique_ptr<Bus> open_interface(const std::string& interface, const Opening& opening) {
    if (interface == any_interface)
        fail(Status::usage, "this subcommand works on one bus; name an interface instead of 'any'");
    if (opening.rate)
        set_bitrate(interface, *opening.rate, opening.notify);
    if (!opening.finds_rate)
        require_usable(interface);
    auto bus = std::make_unique<SocketBus>(interface, opening.notify);
    if (opening.finds_rate || opening.need == Opening::Need::to_listen ||
        !bus->link().value_or(Link{}).listen_only)
        return bus;
    if (opening.rate) {
        bus->set_link({*opening.rate});
        opening.notify(text("listen-only mode is turned off on {} until this run ends", interface));
    } else if (opening.need == Opening::Need::to_send) {
        fail_as_listen_only(interface);
    }
    return bus;
}

} // namespace

void set_bitrate(const std::string& interface, Bitrate rate, const Notify& notify) {
    const auto found = status_of(interface);
    if (!found.link) {
        notify(text("{} is virtual and has no bit rate; going on", interface));
        if (!is_up(interface))
            restart_link(interface);
    } else if (!found.runs_at(rate) || !found.link->up || found.bus_off) {
        configure_link(interface, {rate, found.link->listen_only}, found);
    }
}

Bitrate rate_for_adapter(const Source& source, std::optional<Bitrate> rate) {
    if (!rate)
        fail(Status::usage,
             "a serial adapter must be told the bit rate; add --bitrate 250k, or find the rate with 'canvolt "
             "scan {} --bitrate auto'",
             source.name);
    require_slcan_rate(*rate);
    return *rate;
}

bool is_built_in_bench(const std::string& name) {
    // A file wins over the built-in bench of its name.
    return name.empty() || (name == discharge_bench_name && !path_exists(name));
}

std::unique_ptr<SimBus> open_bench(const std::string& name, const Notify& notify) {
    if (!is_built_in_bench(name))
        return BenchFileBus::open(name, notify);
    return std::make_unique<SimBus>(
        Bench{name.empty() ? std::string{default_bench()} : discharge_bench(), "sim"});
}

std::unique_ptr<Bus> open_bus(const Source& source, const Opening& opening) {
    if (source.kind == Source::Kind::file)
        return open_trace_as_bus(source, opening);
    if (source.kind == Source::Kind::simulator)
        return open_simulator(source, opening);
    if (source.kind == Source::Kind::adapter)
        return open_adapter(source, opening);
    return open_interface(source.name, opening);
}

} // namespace canvolt
