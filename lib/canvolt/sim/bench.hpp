#pragma once

#include "canvolt/family/registry.hpp"
#include "canvolt/protocol/model/model.hpp"

namespace canvolt {

struct BenchDevice {
    const Family* family;
    std::unique_ptr<Model> model;
    /// Counted from the start of each run, to rehearse a station that waits for a module.
    Duration plugged_in_after{};

    /// A key that a `BenchChange` has set. It is saved with its earlier value, so that each run starts alike.
    struct TemporaryValue {
        std::string before;
        std::string after;
    };
    std::map<std::string, TemporaryValue> temporary{};

    /// The values of all its keys.
    [[nodiscard]] Properties::List state() const;
    /// Changes keys until the end of this run.
    void set_for_this_run(const Properties::List& values);
};

/// Something that happens to devices during a run: an `at` line, or a line on the simulator's standard input.
struct BenchChange {
    enum class Action : std::uint8_t { set, unplug, plug_in, power_cycle };

    /// Counted from the start of the run. Absent for "now".
    std::optional<Duration> after{};
    /// Indexes into `Bench::devices`.
    std::vector<std::size_t> devices{};
    Action action = Action::set;
    Properties::List values{};
};

/// What goes wrong on the wire. The rates are in percent of all frames.
struct Faults {
    unsigned lose = 0;
    unsigned late = 0;
    unsigned repeat = 0;
    Duration delay = 300ms;
    unsigned seed = 1;
    /// At these times after the start of each run, all devices are switched off for a second.
    std::vector<Duration> power_cycles;
};

/// Simulated devices and their state, and the text form of that. canvolt-bench(5) describes it.
class Bench {
public:
    static constexpr std::size_t largest_file = 8 << 20;

    /// Throws an error with `name` and the line.
    Bench(std::string_view content, const std::string& name);

    /// The file as it was read, comments and all, with the devices' present state.
    [[nodiscard]] std::string to_text();
    /// Reads `[at TIME] DEVICE KEY=VALUE...`, or `unplug`, `plug-in` or `power-cycle` in place of the keys.
    /// Throws a usage error for anything that could not be carried out.
    [[nodiscard]] BenchChange parse_change(std::string_view words) const;

    /// The host's bit rate.
    Bitrate rate = 250_kbps;
    Time clock{1'700'000'000s};
    Faults faults;
    std::vector<BenchDevice> devices;
    /// The `at` lines, in the file's order.
    std::vector<BenchChange> changes;

private:
    struct Line {
        /// The first word: `bus`, `faults`, `at`, a device at the address that it had, or nothing.
        std::string subject;
        Properties::List given;
        std::string comment;
        /// The whole of an `at` line, without its comment.
        std::string words{};
    };

    void add_line(std::string_view text_line);
    void add_device(const Line& line);
    [[nodiscard]] std::vector<std::size_t> devices_named(std::string_view name) const;
    [[nodiscard]] std::string change_to_text(std::string_view words, const BenchChange& change) const;
    void exchange_bus(Properties& properties);
    void exchange_faults(Properties& properties);

    Families families_;
    bool plays_discharge_ = false;
    std::vector<Line> lines_;
};

/// Reads the `key=value` words of a line.
Properties::List parse_properties(std::string_view words);

/// Devices of every family, at addresses that do not get in each other's way.
std::string default_bench();

/// The same devices, playing a discharge: what `sim:discharge` is.
std::string discharge_bench();
constexpr std::string_view discharge_bench_name = "discharge";

} // namespace canvolt
