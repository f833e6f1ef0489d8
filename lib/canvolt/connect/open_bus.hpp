#pragma once

#include "canvolt/can/bus.hpp"
#include "canvolt/connect/source.hpp"
#include "canvolt/family/registry.hpp"
#include "canvolt/sim/sim_bus.hpp"
#include "canvolt/support/diagnostic.hpp"

namespace canvolt {

struct Opening {
    /// What a listen-only link means for the subcommand. Unless it only listens, a stated rate takes the link
    /// out of that mode for as long as the bus is open.
    enum class Need : std::uint8_t { to_listen, to_ask_if_possible, to_send };

    std::optional<Bitrate> rate{};
    /// A search for the rate follows, so the link may be down.
    bool finds_rate = false;
    Need need = Need::to_send;
    /// The simulator runs no faster than a real bus would.
    bool real_time = false;
    Notify notify = ignore_note;
    /// For a trace; see `trace_bus`.
    const Families* families = nullptr;
};

/// Brings an interface up at this rate, and leaves all else about it as it is.
void set_bitrate(const std::string& interface, Bitrate rate, const Notify& notify);

/// The rate, or an error that says why a serial adapter needs one.
Bitrate rate_for_adapter(const Source& source, std::optional<Bitrate> rate);

/// A built-in bench, or the one in a file. `name` is what follows `sim:`.
std::unique_ptr<SimBus> open_bench(const std::string& name, const Notify& notify);
bool is_built_in_bench(const std::string& name);

/// Opens an interface, a serial adapter, the simulator or a trace, and sets the link if a rate is given. A
/// program calls `catch_stop_signals` first, or Ctrl-C ends it before the link is put back.
std::unique_ptr<Bus> open_bus(const Source& source, const Opening& opening);

} // namespace canvolt
