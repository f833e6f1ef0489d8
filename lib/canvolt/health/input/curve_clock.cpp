#include "canvolt/health/input/curve_clock.hpp"

#include "canvolt/health/fit/estimate.hpp"
#include "canvolt/support/error.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace canvolt::health {
namespace {

constexpr double day_seconds = 86'400;
/// Dates have whole seconds, so the difference of two can be wrong by one.
constexpr double date_error = 1;
/// Seconds of dates over which two clocks are compared.
constexpr double shortest_comparison = 3;
/// Two units of time differ by a factor of 24 or more, so this tells them apart.
constexpr double widest_unit_mismatch = 2.5;
/// In days, about three minutes. As seconds it would be 2 ms, on a clock that has already run for hours.
constexpr double longest_step_in_days = 2e-3;

/// From one date to the next. 05/03/2024 is read with the month first, so where it is really the 5th of March,
/// midnight looks like a step of a month or more. Only the time of day counts then.
double between_dates(double earlier, double later) {
    const double step = later - earlier;
    return std::abs(step) < 27 * day_seconds
               ? step
               : std::fmod(std::fmod(step, day_seconds) + day_seconds, day_seconds);
}

/// A cycler writes one time twice where a step ends, but not in many rows.
bool is_too_coarse(std::uint64_t repeated, std::uint64_t rows) {
    return repeated > 2 && repeated > rows / 4;
}

/// How many seconds of the dates pass for each second of `time`. It is the median over stretches of a few
/// seconds, because a cycler's own clock stands still while a test is suspended.
std::optional<double> pace_of_dates(const CurveTable& table, const CurveColumn& time, const CurveColumn& date) {
    std::vector<double> paces;
    std::optional<std::pair<double, double>> start;
    for (const auto& row : table.rows) {
        const auto own = time.read(cell_in(row, time.index));
        const auto dated = date.read(cell_in(row, date.index));
        if (!own || !dated)
            continue;
        const double passed = start ? between_dates(start->second, *dated) : 0;
        if (start && *own >= start->first && passed >= 0 && passed < shortest_comparison)
            continue;
        if (start && *own > start->first && passed > 0)
            paces.push_back(passed / (*own - start->first));
        start = {*own, *dated};
    }
    return paces.empty() ? std::nullopt : std::optional{median(paces)};
}

bool are_dates_in_whole_seconds(const RowCells& cells, const CurveColumn& column) {
    return column.style == TimeStyle::date && std::ranges::none_of(cells, [](std::string_view cell) {
               return cell.find_first_of(".,", cell.find(':') + 1) != std::string_view::npos;
           });
}

bool is_same_pace(double pace) {
    return pace < widest_unit_mismatch && pace > 1 / widest_unit_mismatch;
}

/// Maccor's `TestTime` has no unit, and is in minutes where it is a plain number.
bool is_maccor_test_time(const CurveTable& table, const CurveColumn& time) {
    return equal_ignoring_case(table.headings[time.index].text(), "TestTime") &&
           table.headings.front().has_any("rec");
}

} // namespace

int rank_as_clock(const CurveTable& table, const CurveColumn& column) {
    // Each is more than any heading's points. A cycler's step time is finer than its dates, and can be added
    // up.
    constexpr int starts_again = -15;
    constexpr int has_whole_seconds = -30;
    constexpr int is_coarse = -45;
    constexpr int stands_still = -60;
    const auto cells = table.column(column.index);
    if (are_dates_in_whole_seconds(cells, column))
        return has_whole_seconds;
    std::uint64_t repeated = 0;
    bool goes_back = false;
    std::optional<double> last;
    for (const auto cell : cells) {
        const auto time = column.read(cell);
        repeated += time && time == last ? 1U : 0U;
        goes_back = goes_back || (time && time < last && column.style != TimeStyle::date);
        last = time ? time : last;
    }
    if (repeated + 1 >= cells.size())
        return stands_still;
    if (is_too_coarse(repeated, cells.size()))
        return is_coarse;
    return goes_back ? starts_again : 0;
}

bool take_as_date(const RowCells& cells, CurveColumn& column) {
    if (column.style != TimeStyle::number || cells.size() < 2)
        return column.style == TimeStyle::date;
    if (const auto nanoseconds = unit_since_1970(cells.front())) {
        column.notation.worth = static_cast<double>(*nanoseconds) / 1e9;
        return true;
    }
    const auto first = days_stamp(cells.front());
    const auto last = days_stamp(cells.back());
    // Five decimals of a day are about a second.
    constexpr std::size_t fewest_decimals = 5;
    if (!first || !last ||
        std::ranges::none_of(cells, [](auto cell) { return decimals_of(cell) >= fewest_decimals; }) ||
        seconds(last->value - first->value) >
            longest_step_in_days * day_seconds * static_cast<double>(cells.size()))
        return false;
    column.style = TimeStyle::days;
    return true;
}

bool choose_time_unit(const CurveTable& table, const CurveOptions& options, CurveLayout& layout) {
    auto& time = layout.time;
    auto& worth = time.notation.worth;
    const auto chosen = options.seconds_a_unit();
    if (time.style != TimeStyle::number) {
        layout.time_is_date = time.style == TimeStyle::date;
        layout.time_error = are_dates_in_whole_seconds(table.column(time.index), time) ? date_error : 0;
        if (chosen)
            layout.notes.push_back(
                text("{} holds times with colons, so unit={} is not used", time.name, options.unit));
        return false;
    }
    auto cells = table.column(time.index);
    std::erase_if(cells, [&time](std::string_view cell) { return !time.read(cell); });
    const bool is_stated =
        chosen || table.headings[time.index].unit(Dimension::time) ||
        (!cells.empty() &&
         !contains("0123456789.", cells.front().substr(cells.front().size() - 1))); // as in 1.5 ms
    if (!is_stated && take_as_date(cells, time)) {
        layout.time_is_date = true;
        return time.style == TimeStyle::days || worth != 1;
    }
    worth = chosen.value_or(!is_stated && is_maccor_test_time(table, time) ? 60 : worth);
    const auto pace = layout.date ? pace_of_dates(table, time, *layout.date) : std::nullopt;
    layout.knows_unit = is_stated || pace;
    if (!pace || is_same_pace(*pace))
        return !is_stated && worth != 1;

    const auto shown = unit_near(*pace * worth, Dimension::time, widest_unit_mismatch);
    const auto contradiction =
        text("the dates in {} show that {} counts in {}, not in {}", layout.date->name, time.name,
             unit_name(shown.value_or(*pace * worth), Dimension::time), unit_name(worth, Dimension::time));
    if (chosen)
        layout.notes.push_back(contradiction);
    else if (is_stated || !shown)
        fail(Status::io, "{0}: {1}; state the unit, as in {0},unit=min", options.label(), contradiction);
    else
        worth = *shown;
    return !chosen;
}

double CurveClock::advance(double stated, const RowCells& row) {
    const auto date = layout_.date ? cell_in(row, layout_.date->index) : "";
    const auto step = layout_.step ? cell_in(row, *layout_.step) : "";
    is_new_step_ = is_new_step_ || step != last_step_;
    if (!last_stated_) {
        first_ = stated;
        if (const auto dated = layout_.date ? layout_.date->read(date) : std::nullopt)
            origin_ = *dated - stated;
    } else {
        double passed = layout_.time.style == TimeStyle::date ? between_dates(*last_stated_, stated)
                                                              : stated - *last_stated_;
        if (passed < 0)
            passed = step_at_restart(stated, date);
        offset_ += passed - (stated - *last_stated_);
        repeated_times_ += passed == 0 ? 1U : 0U;
    }
    ++rows_;
    last_stated_ = stated;
    last_date_ = date;
    last_step_ = step;
    is_new_step_ = false;
    return stated + offset_;
}

/// The seconds from the last row to one whose time is smaller.
double CurveClock::step_at_restart(double stated, std::string_view date) const {
    const double back = *last_stated_ - stated;
    const auto before = layout_.date ? layout_.date->read(last_date_) : std::nullopt;
    const auto after = layout_.date ? layout_.date->read(date) : std::nullopt;
    const bool has_dates = before && after;
    const double by_dates = has_dates ? between_dates(*before, *after) : 0;
    // A cycler writes a row at the end of each step, so the new step's time counts from the last row.
    if (has_dates && by_dates >= 0 && !layout_.time_is_date)
        return std::abs(by_dates - stated) <= date_error ? stated : by_dates;
    const bool is_midnight =
        layout_.time.style == TimeStyle::clock && back > day_seconds / 2 && back < day_seconds;
    if (is_new_step_ && !has_dates && !layout_.time_is_date && !is_midnight && stated >= 0)
        return stated;
    if (!is_midnight)
        fail(Status::io, "the time goes back by {:.6g} s; a curve needs one clock, with the oldest row first",
             back);
    return day_seconds - back;
}

void CurveClock::finish() const {
    if (is_too_coarse(repeated_times_, rows_))
        fail(Status::io, "{} of {} have the time of the row before; save the times with more decimals",
             repeated_times_, counted(rows_, "row"));
    // The first rows spanned too little time to check the unit by.
    const auto last_date = origin_ && !layout_.knows_unit ? layout_.date->read(last_date_) : std::nullopt;
    const double own = last_stated_.value_or(0) + offset_ - first_;
    const double dated = last_date ? between_dates(*origin_ + first_, *last_date) : 0;
    if (dated >= shortest_comparison && !is_same_pace(own / dated))
        fail(Status::io,
             "{} spans {:.4g} s and the dates span {:.4g} s; add the unit of time to the file's name, as in "
             ",unit=min",
             layout_.time.name, own, dated);
}

} // namespace canvolt::health
