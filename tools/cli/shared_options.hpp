#pragma once

#include "canvolt/connect/connection.hpp"
#include "canvolt/family/registry.hpp"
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

    /// `--from` and `--to`, for a subcommand that reads a log.
    void declare_window(Arguments& arguments);

    /// The SOURCE with its time window. If it is live, Ctrl-C from now on only asks for a stop, so that links
    /// and devices are put back.
    [[nodiscard]] Source source(std::string_view argument) const;
    /// With diagnostics on standard error, and consent asked on the terminal.
    [[nodiscard]] ConnectOptions connect_options() const;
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
    TimeWindow window;
    bool dry_run = false;
    bool yes = false;
};

} // namespace canvolt::tools
