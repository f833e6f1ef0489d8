#pragma once

#include "canvolt/can/bus.hpp"
#include "canvolt/can/filter.hpp"
#include "canvolt/can/slcan/serial_port.hpp"
#include "canvolt/logread/log_options.hpp"
#include "canvolt/logread/time_window.hpp"

#include <memory>
#include <string>
#include <vector>

namespace canvolt {

/// A BUS or SOURCE argument. An interface wins over a file of the same name.
struct Source {
    enum class Kind : std::uint8_t { interface, adapter, simulator, file, transport };

    explicit Source(std::string_view argument, const TimeWindow& part = {});
    /// A bus that a program reaches by its own means.
    explicit Source(std::shared_ptr<Bus> transport)
        : name{transport->name()}, kind{Kind::transport}, open{std::move(transport)} {}

    [[nodiscard]] bool is_live() const { return kind != Kind::file; }
    /// Whether it is a bus outside this process, whose frames come when they will.
    [[nodiscard]] bool is_outside() const { return kind == Kind::interface || kind == Kind::adapter; }
    /// For messages.
    [[nodiscard]] std::string label() const { return name == "-" ? "stdin" : name; }
    /// Empty for the built-in bench.
    [[nodiscard]] std::string bench_file() const { return name.substr(std::min<std::size_t>(name.size(), 4)); }
    /// Of an adapter.
    [[nodiscard]] SerialAddress serial_address() const;

    std::string name;
    Filters filters;
    LogOptions log_options;
    /// The part of a log to read.
    TimeWindow window;
    Kind kind;
    /// If it is set, a `Connection` uses this bus and does not open one.
    std::shared_ptr<Bus> open;
};

/// The parts of a command line's sources that are read together: each file alone, or all interfaces at once.
std::vector<std::vector<Source>> group_sources(const std::vector<std::string>& arguments,
                                               const TimeWindow& window = {});

} // namespace canvolt
