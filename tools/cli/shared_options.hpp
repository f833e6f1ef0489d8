#pragma once

#include "canvolt/can/bitrate.hpp"
#include "canvolt/family/registry.hpp"
#include "canvolt/logread/time_window.hpp"
#include "cli/command.hpp"

namespace canvolt::tools {

/// The options that mean the same on every subcommand that talks to devices.
struct BusOptions {
    void declare_family(Arguments& arguments);
    void declare_bitrate(Arguments& arguments);
    /// The two above, `--timeout` and `--trace`.
    void declare(Arguments& arguments);
    /// Those, `--dry-run` and `--yes`.
    void declare_for_changes(Arguments& arguments);

    /// `--dbc`, for a subcommand that reads values.
    void declare_dbc(Arguments& arguments);

    /// As `-f` chooses them, with those of `--dbc`. What is faulty in a DBC file is told on standard error.
    [[nodiscard]] Families load_families() const;
    /// Absent for `auto` too.
    [[nodiscard]] std::optional<Bitrate> rate() const;
    /// For a subcommand that cannot search for the rate.
    [[nodiscard]] std::optional<Bitrate> stated_rate() const;

    std::vector<std::string> families;
    std::vector<std::string> dbc_files;
    std::string bitrate;
    std::optional<Duration> timeout;
    std::string trace;
    bool dry_run = false;
    bool yes = false;
};

/// `--from` and `--to`.
void declare_window(Arguments& arguments, TimeWindow& window);

} // namespace canvolt::tools
