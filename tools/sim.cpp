#include "canvolt/sim/bench_file.hpp"
#include "canvolt/sim/serve.hpp"
#include "canvolt/support/signals.hpp"
#include "cli/connection.hpp"

#include <csignal>

namespace canvolt::tools {
namespace {

std::string without_prefix(const std::string& bench) {
    return bench.starts_with("sim:") ? bench.substr(4) : bench;
}

class Sim final : public Command {
public:
    void declare(Arguments& arguments) override {
        arguments.optional("BUS", bus_, "a SocketCAN interface");
        arguments.optional("BENCH", bench_, "the file of the devices; by default built in");
        arguments.option("--power-cycle", "BENCH", to_cycle_, "switch a file's devices off and on, and end");
        arguments.option("--for", "TIME", span_, "end after this long");
        options_.declare_bitrate(arguments);
    }

    Status run() override {
        if (to_cycle_.empty() == bus_.empty())
            fail(Status::usage, "give either an interface or --power-cycle; see canvolt sim --help");
        if (to_cycle_.empty())
            serve_interface();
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

    void serve_interface() const {
        const Source source{bus_};
        if (source.kind != Source::Kind::interface)
            fail(Status::usage,
                 "{} is no interface; to use the simulator in place of one, give sim as another subcommand's "
                 "BUS",
                 bus_);
        const auto outside = open_bus(source, options_.stated_rate(), false);
        const auto file = bench_.empty() ? nullptr : BenchFileBus::open(without_prefix(bench_), notify);
        const auto built_in = file ? nullptr : std::make_unique<SimBus>(Bench{default_bench(), "sim"});
        SimBus& simulator = file ? *file : *built_in;

        catch_stop_signals();
        note_signal(SIGUSR1);
        notify(text("simulating {} on {}; SIGUSR1 cycles their power",
                    counted(simulator.bench().devices.size(), "device"), source.name));
        const auto end = span_ ? outside->now() + *span_ : never;
        serve(simulator, *outside, notify, [&] {
            if (take_signal(SIGUSR1))
                simulator.wire().power_cycle();
            return !stop_requested() && outside->now() < end;
        });
        simulator.close();
    }

    std::string bus_;
    std::string bench_;
    std::string to_cycle_;
    std::optional<Duration> span_;
    BusOptions options_;
};

} // namespace

extern const Subcommand sim_subcommand{"sim", "Put simulated devices on a SocketCAN interface",
                                       "  canvolt sim vcan0 my.bench\n"
                                       "  canvolt sim --power-cycle my.bench\n",
                                       make<Sim>};

} // namespace canvolt::tools
