#include "canvolt/health/input/curve_options.hpp"

#include "canvolt/support/error.hpp"
#include "canvolt/support/io/files.hpp"
#include "canvolt/table/numbers.hpp"

#include <algorithm>

namespace canvolt::health {

CurveOptions::CurveOptions(std::string_view argument) : path{argument} {
    if (path_exists(path))
        return;
    std::string storage;
    const std::array<std::pair<std::string_view, std::string*>, 5> options{{{"time", &time},
                                                                            {"voltage", &voltage},
                                                                            {"current", &current},
                                                                            {"unit", &unit},
                                                                            {"storage", &storage}}};
    const auto parts = split(argument, ',');
    path = parts.front();
    for (const auto part : std::span{parts}.subspan(1)) {
        const auto halves = cut(part, '=');
        const auto* option = std::ranges::find(options, lower(trim(halves.before)),
                                               [](const auto& known) { return known.first; });
        if (option == options.end() || !halves.after)
            path.append(",").append(part);
        else if (*option->second = trim(*halves.after); option->second->empty())
            fail(Status::usage, "{}= needs a value", option->first);
    }
    is_battery = equal_ignoring_case(storage, "battery");
    if (!is_battery && !storage.empty() && !equal_ignoring_case(storage, "capacitor"))
        fail(Status::usage, "a curve's storage cannot be '{}'; choose from: capacitor, battery", storage);
}

std::optional<double> CurveOptions::seconds_a_unit() const {
    if (unit.empty())
        return std::nullopt;
    // With a number in front, as in 100ms, it fits a logger that counts its samples.
    const auto worth =
        is_digit(unit.front()) ? to_quantity(unit, {Dimension::time}) : worth_of(unit, Dimension::time);
    if (worth.value_or(0) <= 0)
        fail(Status::usage, "a curve's unit cannot be '{}'; choose from: ns, us, ms, s, min, h, d", unit);
    return worth;
}

} // namespace canvolt::health
