#include "canvolt/logread/log_options.hpp"

#include "canvolt/can/filter.hpp"
#include "canvolt/logread/text/line_pattern.hpp"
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

/// Takes `,line=PATTERN` out of `argument`. A pattern can hold commas, so it runs on to its last field, and
/// from there up to the next option or filter.
std::string take_line_pattern(std::string_view argument, LogOptions& options) {
    constexpr std::string_view key = ",line=";
    const auto start = lower(argument).find(key);
    if (start == std::string::npos)
        return std::string{argument};
    const auto rest = argument.substr(start + key.size());
    auto end = rest.find(',', rest.rfind('}') + 1);
    for (; end != std::string_view::npos; end = rest.find(',', end + 1)) {
        const auto part = cut(rest.substr(end + 1), ',').before;
        if (LogOptions unused; apply_choice(part, unused) || split_filters(text("log,{}", part)).name == "log")
            break;
    }
    options.line = rest.substr(0, end);
    LinePattern{*options.line}.require_id_and_data();
    return text("{}{}", argument.substr(0, start), rest.substr(options.line->size()));
}

} // namespace

std::string take_log_options(std::string_view whole_argument, LogOptions& options) {
    const auto argument = take_line_pattern(whole_argument, options);
    const auto parts = split(argument, ',');
    std::string rest{parts.front()};
    for (const auto part : std::span{parts}.subspan(1)) {
        if (!apply_choice(part, options))
            rest.append(",").append(part);
    }
    return rest;
}

} // namespace canvolt
