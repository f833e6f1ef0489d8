#include "cli/source.hpp"

#include "canvolt/can/interface.hpp"
#include "canvolt/support/error.hpp"
#include "canvolt/support/files.hpp"

namespace canvolt::tools {
namespace {

Source::Kind kind_of(const std::string& name) {
    if (name == "sim" || name.starts_with("sim:"))
        return Source::Kind::simulator;
    if (name == any_interface || is_can_interface(name))
        return Source::Kind::interface;
    if (name != "-" && name.find_first_of("./") == std::string::npos && !path_exists(name))
        fail_as_no_interface(name, " and no file");
    return Source::Kind::file;
}

} // namespace

Source::Source(std::string_view argument) {
    auto parts = path_exists(std::string{argument}) ? FilteredName{std::string{argument}, {}}
                                                    : split_filters(take_log_options(argument, log_options));
    name = std::move(parts.name);
    filters = std::move(parts.filters);
    if (const auto [before, after] = cut(name, ',');
        after && !path_exists(name) && (before == "sim" || is_can_interface(std::string{before})))
        fail(Status::usage, "'{}' is no filter; write ID:MASK or ID~MASK in hex, as in {},100:700", *after,
             before);
    kind = kind_of(name);
    if (is_live() && log_options != LogOptions{})
        fail(Status::usage, "unit, base, times, zone and buses describe a log file, and {} is a bus", name);
}

std::vector<std::vector<Source>> group_sources(const std::vector<std::string>& arguments) {
    std::vector<std::vector<Source>> groups;
    for (const auto& argument : arguments.empty() ? std::vector<std::string>{"-"} : arguments) {
        Source source{argument};
        if (!groups.empty() && (source.is_live() || groups.front().front().is_live())) {
            if (source.kind != Source::Kind::interface || groups.front().front().kind != source.kind)
                fail(Status::usage, "give files, or interfaces, or the simulator, but no mix of them");
            groups.front().push_back(std::move(source));
        } else {
            groups.push_back({std::move(source)});
        }
    }
    return groups;
}

} // namespace canvolt::tools
