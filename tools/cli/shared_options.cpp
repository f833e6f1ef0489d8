#include "cli/shared_options.hpp"

#include "canvolt/dbc/dbc_files.hpp"
#include "canvolt/support/error.hpp"
#include "canvolt/support/io/signals.hpp"
#include "cli/console.hpp"

namespace canvolt::tools {

void BusOptions::declare_family(Arguments& arguments) {
    arguments.repeatable("-f,--family", "FAMILY", families, "only this family, with its options");
}

void BusOptions::declare_bitrate(Arguments& arguments) {
    arguments.option("--bitrate", "RATE", bitrate, "set the link first");
}

void BusOptions::declare(Arguments& arguments) {
    declare_family(arguments);
    arguments.option("--bitrate", "RATE", bitrate, "set the link first; auto finds the rate");
    arguments.option("--timeout", "SECONDS", timeout, "to wait for one reply (0.2)");
    arguments.output("--trace", Content::candump_log, trace, "record every frame sent and heard");
}

void BusOptions::declare_for_changes(Arguments& arguments) {
    arguments.flag("-n,--dry-run", dry_run, "print the frames that would change a device");
    arguments.flag("-y,--yes", yes, "do not ask");
    declare(arguments);
}

void BusOptions::declare_dbc(Arguments& arguments) {
    arguments.repeatable("--dbc", "FILE", dbc_files, "a DBC as one more device: load.dbc[,bus=can1]");
}

Families BusOptions::load_families() const {
    return Families{families, dbc::load_families(dbc_files, notify)};
}

std::optional<Bitrate> BusOptions::rate() const {
    return bitrate.empty() || equal_ignoring_case(bitrate, "auto") ? std::nullopt
                                                                   : std::optional{parse_bitrate(bitrate)};
}

std::optional<Bitrate> BusOptions::stated_rate() const {
    if (!bitrate.empty() && !rate())
        fail(Status::usage, "find the rate with scan --bitrate auto first; it leaves the link at that rate");
    return rate();
}

Source BusOptions::source(std::string_view argument) const {
    Source parsed{argument, window};
    if (parsed.is_live())
        catch_stop_signals();
    return parsed;
}

ConnectOptions BusOptions::connect_options() const {
    return {rate(), !bitrate.empty() && !rate(), timeout, trace, dry_run, notify, yes ? nullptr : ask_consent};
}

void BusOptions::declare_window(Arguments& arguments) {
    arguments.option(
        "--from", "TIME", [this](const std::string& typed) { window.set_from(typed); },
        "start here in a log: 90s, or a date and time");
    arguments.option(
        "--to", "TIME", [this](const std::string& typed) { window.set_to(typed); }, "end here");
}

} // namespace canvolt::tools
