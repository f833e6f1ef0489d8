#include "canvolt/decode/log_clock.hpp"

#include "canvolt/support/text.hpp"

#include <algorithm>

namespace canvolt {

bool LogClock::is_leap(Duration gap) const {
    // A gap is a jump if it is 100 times as long as the log so far. The exception is a log that starts with one
    // short burst, since a pack that is polled once an hour looks like that.
    constexpr Duration longest_burst = 5s;
    constexpr Duration longest_pause = 24h * 30;
    constexpr int times_longer = 100;
    const auto so_far = now_ - start_;
    return gap > longest_pause || (so_far > longest_burst && gap / times_longer > so_far);
}

Time LogClock::step_to(Time logged) {
    const auto time = now_ + 1us;
    if (steps_.size() < most_steps)
        steps_.push_back({now_ + shift_, now_, logged - time - shift_});
    shift_ = logged - time;
    return time;
}

Time LogClock::logged(Time steady) const {
    Duration shift{};
    for (const auto& step : steps_)
        shift += steady != no_time && step.steady < steady ? step.size : 0us;
    return steady + shift;
}

std::string to_string(const LogClock::Step& step) {
    const double size = std::abs(seconds(step.size));
    constexpr std::array<std::pair<double, std::string_view>, 4> units{
        {{365.25 * 86'400, "years"}, {86'400, "days"}, {3600, "h"}, {1, "s"}}};
    const auto* unit = std::ranges::find_if(units.begin(), units.end() - 1,
                                            [size](const auto& one) { return size >= one.first; });
    return text("the logger's clock stepped {} by {:.1f} {}", step.size > 0s ? "forward" : "back",
                size / unit->first, unit->second);
}

} // namespace canvolt
