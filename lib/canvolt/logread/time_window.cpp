#include "canvolt/logread/time_window.hpp"

#include "canvolt/support/error.hpp"

namespace canvolt {

TimeWindow::Moment TimeWindow::parse(std::string_view typed) {
    if (typed.size() >= 10) {
        if (const auto time = from_local(typed.substr(0, 10), typed.size() > 11 ? typed.substr(11) : "0:0"))
            return {time->time_since_epoch(), false};
    }
    const bool has_plus = typed.starts_with('+');
    const auto value = to_duration(typed.substr(has_plus ? 1 : 0));
    if (!value)
        fail(Status::usage,
             "'{}' is not a time; write 90s from the first frame, the log's own seconds, or 2026-01-31T12:00",
             typed);
    return {*value, has_plus || !is_digit(typed.back())};
}

bool TimeWindow::has_reached(Moment moment, Time time, Time steady) const {
    // In a log that counts from 1970, a small number can only be a span.
    constexpr Duration modern = 1'000'000'000s;
    const bool is_span = moment.is_span || (first_ >= Time{modern} && moment.value < modern);
    return is_span ? steady - first_ >= moment.value : time >= Time{moment.value};
}

bool TimeWindow::admits(const Frame& frame, Time steady) {
    if (!is_set())
        return true;
    if (frame.time == no_time)
        fail(Status::usage, "--from and --to need a log with times");
    first_ = first_ == no_time ? steady : first_;
    has_passed_ = to_ && has_reached(*to_, frame.time, steady);
    return !has_passed_ && (!from_ || has_reached(*from_, frame.time, steady));
}

} // namespace canvolt
