#pragma once

#include "canvolt/family/registry.hpp"
#include "canvolt/protocol/model/model.hpp"

namespace canvolt {

struct BenchDevice {
    const Family* family;
    std::unique_ptr<Model> model;
    /// Into each run, for trying a production line's loop.
    Duration plugged_in_after{};
};

/// What goes wrong on the wire. The rates are in percent of all frames.
struct Faults {
    unsigned lose = 0;
    unsigned late = 0;
    unsigned repeat = 0;
    Duration delay = 300ms;
    unsigned seed = 1;
    /// Into each run, these switch all devices off for a second.
    std::vector<Duration> power_cycles;
};

/// Simulated devices and their state, and the text form of that. canvolt-bench(5) describes it.
class Bench {
public:
    static constexpr std::size_t largest_file = 8 << 20;

    /// Throws an error with `name` and the line.
    Bench(std::string_view content, const std::string& name);

    /// The file as it was read, comments and all, with today's state.
    [[nodiscard]] std::string to_text();

    /// The host's.
    Bitrate rate = 250_kbps;
    Time clock{1'700'000'000s};
    Faults faults;
    std::vector<BenchDevice> devices;

private:
    struct Line {
        /// `bus`, `faults`, a device as it was, or nothing.
        std::string subject;
        Properties::List given;
        std::string comment;
    };

    void add_line(std::string_view text_line);
    void add_device(const Line& line);
    void exchange_bus(Properties& properties);
    void exchange_faults(Properties& properties);

    Families families_;
    bool plays_discharge_ = false;
    std::vector<Line> lines_;
};

/// Devices of every family, at addresses that do not get in each other's way.
std::string default_bench();

/// The same devices, playing a discharge: what `sim:discharge` is.
std::string discharge_bench();
constexpr std::string_view discharge_bench_name = "discharge";

} // namespace canvolt
