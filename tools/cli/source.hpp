#pragma once

#include "canvolt/can/bus.hpp"
#include "canvolt/can/socket_source.hpp"
#include "canvolt/logfile/damage_report.hpp"

namespace canvolt::tools {

/// A BUS or SOURCE argument. An interface wins over a file of the same name.
struct Source {
    enum class Kind : std::uint8_t { interface, simulator, file };

    explicit Source(std::string_view argument);

    [[nodiscard]] bool is_live() const { return kind != Kind::file; }
    /// For messages.
    [[nodiscard]] std::string label() const { return name == "-" ? "stdin" : name; }
    /// Empty for the built-in bench.
    [[nodiscard]] std::string bench_file() const { return name.substr(std::min<std::size_t>(name.size(), 4)); }

    std::string name;
    Filters filters;
    Kind kind;
};

/// Opens an interface, the simulator or a trace, and sets the link if a rate is given.
/// With `real_time` the simulator runs no faster than a real bus would.
std::unique_ptr<Bus> open_bus(const Source& source, std::optional<Bitrate> rate, bool real_time,
                              bool may_be_down = false);

struct Listening {
    std::optional<Bitrate> rate{};
    /// Ends the stream: of a bus, this long after now; of a log, this long after its first frame.
    std::optional<Duration> span{};
    /// Whether something else ends it, so that the simulator need not keep to real time.
    bool is_bounded = false;
    ListenerEvents events{};
};

/// The parts of a command line's sources that are read together: each file alone, or all interfaces at once.
std::vector<std::vector<Source>> group_sources(const std::vector<std::string>& arguments);

/// Listens to one such group, and sends nothing. Missing events are reported on standard error.
std::unique_ptr<FrameSource> open_frames(std::span<const Source> group, Listening listening,
                                         DamageReport& damage);

} // namespace canvolt::tools
