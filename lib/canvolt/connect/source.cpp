#include "canvolt/connect/source.hpp"

#include "canvolt/can/socketcan/interface.hpp"
#include "canvolt/logread/pasted_frame.hpp"
#include "canvolt/support/error.hpp"
#include "canvolt/support/io/files.hpp"

namespace canvolt {
namespace {

constexpr std::string_view adapter_prefix = "slcan:";

/// systemd hands `canvolt-log@` its interface as the user wrote it, which may be with its escape for a hyphen.
std::string with_hyphens_restored(const std::string& name) {
    constexpr std::string_view escaped_hyphen = "\\x2d";
    auto restored = name;
    for (std::size_t at = 0; (at = restored.find(escaped_hyphen)) != std::string::npos;)
        restored.replace(at, escaped_hyphen.size(), 1, '-');
    return restored != name && is_can_interface(restored) ? restored : name;
}

/// A bare word such as `cab0` would be a frame with no data, but is more likely a mistyped interface.
bool looks_like_frame(const std::string& name) {
    return (name.find_first_of("# ") != std::string::npos || name.starts_with("0x")) && !path_exists(name) &&
           read_pasted_frame(name);
}

Source::Kind kind_of(const std::string& name) {
    if (name.starts_with(adapter_prefix))
        return Source::Kind::adapter;
    if (name == "sim" || name.starts_with("sim:"))
        return Source::Kind::simulator;
    if (name == any_interface || is_can_interface(name))
        return Source::Kind::interface;
    if (looks_like_frame(name))
        fail(Status::io,
             "'{0}' is a frame, not a bus or a file; to see what it means, run: canvolt explain '{0}'", name);
    if (name != "-" && name.find_first_of("./") == std::string::npos && !path_exists(name))
        fail_as_no_interface(name, " and no file");
    return Source::Kind::file;
}

} // namespace

Source::Source(std::string_view argument, const TimeWindow& part) : window{part} {
    auto parts = path_exists(std::string{argument}) ? FilteredName{std::string{argument}, {}}
                                                    : split_filters(take_log_options(argument, log_options));
    name = with_hyphens_restored(parts.name);
    filters = std::move(parts.filters);
    if (const auto [before, after] = cut(name, ',');
        after && !path_exists(name) &&
        (before == "sim" || before.starts_with(adapter_prefix) || is_can_interface(std::string{before})))
        fail(Status::usage, "'{}' is not a filter; write ID:MASK or ID~MASK in hex, as in {},100:700", *after,
             before);
    kind = kind_of(name);
    if (is_live() && log_options != LogOptions{})
        fail(Status::usage, "line, unit, base, times, zone and buses describe a log file, and {} is a bus",
             name);
    if (is_live() && window.is_set())
        fail(Status::usage, "--from and --to choose a part of a log, and {} is a bus; use --for", name);
}

SerialAddress Source::serial_address() const {
    return parse_serial_address(std::string_view{name}.substr(adapter_prefix.size()));
}

std::vector<std::vector<Source>> group_sources(const std::vector<std::string>& arguments,
                                               const TimeWindow& window) {
    std::vector<std::vector<Source>> groups;
    for (const auto& argument : arguments.empty() ? std::vector<std::string>{"-"} : arguments) {
        Source source{argument, window};
        if (!groups.empty() && (source.is_live() || groups.front().front().is_live())) {
            if (source.kind != Source::Kind::interface || groups.front().front().kind != source.kind)
                fail(Status::usage,
                     "give files, or interfaces, or one serial adapter, or the simulator, but no mix of them");
            groups.front().push_back(std::move(source));
        } else {
            groups.push_back({std::move(source)});
        }
    }
    return groups;
}

} // namespace canvolt
