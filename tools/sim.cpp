#include "canvolt/connect/open_bus.hpp"
#include "canvolt/sim/bench_file.hpp"
#include "canvolt/sim/change_input.hpp"
#include "canvolt/sim/serve.hpp"
#include "canvolt/sim/served_adapter.hpp"
#include "canvolt/support/io/signals.hpp"
#include "cli/console.hpp"
#include "cli/shared_options.hpp"

#include <csignal>
#include <unistd.h>

namespace canvolt::tools {
namespace {

std::string without_prefix(const std::string& bench) {
    return bench.starts_with("sim:") ? bench.substr(4) : bench;
}

ServedAdapter::Firmware parse_firmware(const std::string& typed) {
    if (equal_ignoring_case(typed, "lawicel"))
        return ServedAdapter::Firmware::lawicel;
    if (!equal_ignoring_case(typed, "canable"))
        fail(Status::usage, "--adapter cannot be '{}'; it is lawicel or canable", typed);
    return ServedAdapter::Firmware::canable;
}

class Sim final : public Command {
public:
    void declare(Arguments& arguments) override {
        arguments.optional("BUS", bus_, "an interface, slcan:PORT, or pty[:LINK]");
        arguments.optional("BENCH", bench_, "the file of the devices; by default built in");
        arguments.option(
            "--adapter", "KIND", [this](const std::string& typed) { firmware_ = parse_firmware(typed); },
            "on a pty: lawicel (the default) or canable");
        arguments.option("--power-cycle", "BENCH", to_cycle_, "switch a file's devices off and on, and end");
        arguments.option("--for", "TIME", span_, "end after this long");
        options_.declare_bitrate(arguments);
    }

    Status run() override {
        if (to_cycle_.empty() == bus_.empty())
            fail(Status::usage, "give either a bus or --power-cycle; see canvolt sim --help");
        const auto [scheme, link] = cut(bus_, ':');
        if (scheme == "pty")
            serve_as_adapter(std::string{link.value_or("")});
        else if (firmware_)
            fail(Status::usage, "--adapter is for a pseudo-terminal, as in 'canvolt sim pty:adapter'");
        else if (to_cycle_.empty())
            serve_on_bus();
        else
            power_cycle();
        return Status::done;
    }

private:
    void power_cycle() const {
        const auto bench = BenchFileBus::open(without_prefix(to_cycle_), notify);
        auto& wire = bench->wire();
        wire.power_cycle();
        for (const auto until = wire.now() + 2s; wire.now() < until;)
            wire.step(until);
        bench->close();
        notify(text("power-cycled {}", counted(bench->bench().devices.size(), "device")));
    }

    void serve_on_bus() {
        const auto source = options_.source(bus_);
        if (!source.is_outside())
            fail(Status::usage,
                 "{} is not an interface; to use the simulator in place of one, give sim as another "
                 "subcommand's BUS",
                 bus_);
        const auto outside = open_bus(source, {.rate = options_.stated_rate(), .notify = notify});
        const auto simulator = open_bench(without_prefix(bench_), notify);
        catch_signals();
        serve_until_stopped(*simulator, *outside, source.name);
        simulator->close();
    }

    void serve_as_adapter(const std::string& link) {
        if (options_.stated_rate())
            fail(Status::usage, "on a pseudo-terminal the other program sets the rate; leave out --bitrate");
        const auto simulator = open_bench(without_prefix(bench_), notify);
        catch_signals();
        PseudoTerminal terminal{link};
        ServedAdapter adapter{*simulator, terminal, firmware_.value_or(ServedAdapter::Firmware::lawicel)};
        const auto bus = "slcan:" + terminal.path();
        standard_output().write(bus + "\n");
        standard_output().flush();
        serve_until_stopped(*simulator, adapter, bus);
        adapter.close();
        simulator->close();
    }

    static void catch_signals() {
        catch_stop_signals();
        note_signal(SIGUSR1);
    }

    void serve_until_stopped(SimBus& simulator, Bus& outside, std::string_view where) {
        notify(text("simulating {} on {}; SIGUSR1 cycles their power",
                    counted(simulator.bench().devices.size(), "device"), where));
        const auto end = span_ ? outside.now() + *span_ : never;
        serve(simulator, outside, notify, [&] {
            changes_.feed(simulator);
            if (take_signal(SIGUSR1))
                simulator.wire().power_cycle();
            return !stop_requested() && outside.now() < end;
        });
    }

    std::string bus_;
    std::string bench_;
    std::string to_cycle_;
    std::optional<ServedAdapter::Firmware> firmware_;
    std::optional<Duration> span_;
    BusOptions options_;
    ChangeInput changes_{STDIN_FILENO, notify};
};

} // namespace

extern const Subcommand sim_subcommand{"sim", "Put simulated devices on a bus or a pseudo-terminal",
                                       "  canvolt sim vcan0 my.bench\n"
                                       "  canvolt sim pty:adapter my.bench --for 1s\n"
                                       "  canvolt sim --power-cycle my.bench\n",
                                       make<Sim>};

} // namespace canvolt::tools
