#include "canvolt/logread/log_options.hpp"

#include "canvolt/support/error.hpp"

namespace canvolt {
namespace {

struct Choice {
    std::string_view key;
    std::string_view value;
    void (*apply)(LogOptions&);
};

constexpr std::array<Choice, 13> option_choices{{
    {"unit", "s", [](LogOptions& options) { options.nanoseconds_a_unit = 1'000'000'000; }},
    {"unit", "ms", [](LogOptions& options) { options.nanoseconds_a_unit = 1'000'000; }},
    {"unit", "100us", [](LogOptions& options) { options.nanoseconds_a_unit = 100'000; }},
    {"unit", "10us", [](LogOptions& options) { options.nanoseconds_a_unit = 10'000; }},
    {"unit", "us", [](LogOptions& options) { options.nanoseconds_a_unit = 1000; }},
    {"unit", "ns", [](LogOptions& options) { options.nanoseconds_a_unit = 1; }},
    {"base", "hex", [](LogOptions& options) { options.base = 16; }},
    {"base", "dec", [](LogOptions& options) { options.base = 10; }},
    {"times", "absolute", [](LogOptions& options) { options.gaps = false; }},
    {"times", "gaps", [](LogOptions& options) { options.gaps = true; }},
    {"zone", "local", [](LogOptions& options) { options.utc = false; }},
    {"zone", "utc", [](LogOptions& options) { options.utc = true; }},
    {"buses", "1", [](LogOptions& options) { options.one_bus = true; }},
}};

bool apply_choice(std::string_view part, LogOptions& options) {
    const auto [key, value] = cut(part, '=');
    std::vector<std::string> offered;
    for (const auto& choice : option_choices) {
        if (!value || !equal_ignoring_case(key, choice.key))
            continue;
        if (equal_ignoring_case(*value, choice.value))
            return choice.apply(options), true;
        offered.emplace_back(choice.value);
    }
    if (!offered.empty())
        fail(Status::usage, "a log's {} cannot be '{}'; choose from: {}", key, *value, join(offered));
    return false;
}

} // namespace

std::string take_log_options(std::string_view argument, LogOptions& options) {
    const auto parts = split(argument, ',');
    std::string rest{parts.front()};
    for (const auto part : std::span{parts}.subspan(1)) {
        if (!apply_choice(part, options))
            rest.append(",").append(part);
    }
    return rest;
}

} // namespace canvolt
