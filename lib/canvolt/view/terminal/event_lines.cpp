#include "canvolt/view/terminal/event_lines.hpp"

#include "canvolt/support/text.hpp"

#include <array>
#include <ctime>

namespace canvolt {
namespace {

/// A logger without a calendar counts from when it was switched on.
std::string date_or_seconds(Time time) {
    constexpr Time earliest_date{1'000'000'000s};
    const auto whole = std::chrono::floor<std::chrono::seconds>(time);
    const std::time_t since_1970 = whole.time_since_epoch().count();
    std::tm local{};
    if (time < earliest_date || ::localtime_r(&since_1970, &local) == nullptr)
        return text("{:>10} s", to_string(Decimal{time.time_since_epoch() / 1ms, 3}));
    std::array<char, 40> date{};
    const auto size = std::strftime(date.data(), date.size(), "%F %T", &local);
    return text("{}.{:03}", std::string_view{date.data(), size}, (time - whole) / 1ms);
}

std::string duration_in_words(std::chrono::milliseconds duration) {
    if (duration < 1s)
        return text("{} ms", duration.count());
    if (duration < 1min)
        return text("{} s", to_string(Decimal{(duration + 50ms) / 100ms, 1}));
    const auto rounded = std::chrono::round<std::chrono::seconds>(duration);
    if (rounded < 1h)
        return text("{} min {} s", rounded / 1min, rounded % 1min / 1s);
    return text("{} h {} min", rounded / 1h, rounded % 1h / 1min);
}

} // namespace

std::string to_event_line(const Record& event) {
    std::vector<std::string> details;
    for (const auto& field : event.fields().subspan(1)) {
        const auto value = event.value_of(field);
        if (field.key == "alarm" || field.key == "command" || field.key == "errors" || field.key == "reason")
            details.push_back(value);
        else if (field.key != "count" && field.key != "duration_s")
            details.push_back(text("{}={}", field.key.view(), value.empty() ? "none" : value));
    }
    const auto count = event.number("count");
    const auto duration = event.number("duration_s");
    const auto span = duration ? duration_in_words(std::chrono::milliseconds{duration->count}) : "";
    if (count)
        details.push_back(text("({} times{}{})", count->count, duration ? " in " : "", span));
    else if (duration)
        details.push_back(text("(after {})", span));

    auto line =
        text("{}{}{:<12}  {:<9}  {}", event.time == no_time ? "" : date_or_seconds(event.time) + "  ",
             event.bus.empty() ? "" : text("{}  ", event.bus),
             event.device.family.empty() ? "-" : to_string(event.device), event["event"], join(details, " "));
    return line.erase(line.find_last_not_of(' ') + 1) + '\n';
}

} // namespace canvolt
