#include "canvolt/logread/table/table_times.hpp"

#include "canvolt/support/text.hpp"
#include "canvolt/table/dates.hpp"
#include "canvolt/table/numbers.hpp"

#include <algorithm>
#include <utility>

namespace canvolt {

void TableTimes::detect_format(const TableColumns& columns, std::vector<std::string_view> cells) {
    std::erase_if(cells, [](std::string_view cell) { return std::ranges::none_of(cell, is_digit); });
    const auto first = cells.empty() ? "" : cells.front();
    style_ = columns.has(Column::time) ? std::optional{time_style_of(first)} : std::nullopt;
    if (style_ == TimeStyle::clock)
        detect_clock(first);
    else if (style_ == TimeStyle::number)
        detect_number(columns, cells);

    std::vector<Duration> stamps;
    for (const auto cell : columns.times_may_be_gaps ? cells : std::vector<std::string_view>{}) {
        if (const auto stamp = style_ == TimeStyle::clock ? clock_stamp(cell) : number_stamp(cell, unit_))
            stamps.push_back(stamp->value);
    }
    if (!stamps.empty())
        timeline_.suspect_gaps(stamps);
}

void TableTimes::detect_clock(std::string_view first) {
    const bool has_hours = std::ranges::count(first, ':') > 1;
    // A spreadsheet shows a time as 30:00.1 or as 9:30, and saves what it shows.
    if (!time_of_day_stamp(first) || (!has_hours && decimals_of(first) == 0))
        return drop_times();
    timeline_.wrap_every(has_hours ? 24h : 1h);
    if (!has_hours && decimals_of(first) == 1)
        lines_.note("its times have only minutes and tenths of seconds, as a spreadsheet leaves them");
}

void TableTimes::detect_number(const TableColumns& columns, const std::vector<std::string_view>& cells) {
    for (const auto cell : cells)
        grouping_ = grouping_ ? grouping_ : grouping_of(cell);
    std::string first{cells.empty() ? "" : without_grouping(cells.front())};
    const auto value = [this](std::string_view cell) {
        // In millionths where they fit, and otherwise in whole units.
        const auto fine = number_stamp(without_grouping(cell));
        const auto coarse = number_stamp(without_grouping(cell), time_unit::microsecond);
        return fine ? seconds(fine->value) : static_cast<double>(coarse.value_or(Stamp{}).value.count());
    };
    const double mean_step =
        cells.size() < 2 ? 0 : (value(cells.back()) - value(first)) / static_cast<double>(cells.size() - 1);
    // SavvyCAN's microseconds after a trip through pandas, such as 1500.0. Seconds would not all be whole.
    const auto has_zero_fraction = [](std::string_view cell) { return without_zero_fraction(cell) != cell; };
    if ((columns.times_are_whole || columns.has_zero_fractions) &&
        std::ranges::all_of(cells, has_zero_fraction))
        first = std::string{without_zero_fraction(first)};

    // No bus sends frames less than 20 us apart, so such steps are not in seconds.
    constexpr double least_step = 20e-6;
    const auto chosen = lines_.options().nanoseconds_a_unit;
    if (!chosen && !columns.nanoseconds_a_unit && days_stamp(first) && decimals_of(first) > 0 &&
        cells.size() > 2 && mean_step >= 0 && mean_step < least_step) {
        style_ = TimeStyle::days;
        constexpr std::size_t decimals_for_milliseconds = 8;
        if (std::ranges::all_of(
                cells, [](std::string_view cell) { return decimals_of(cell) < decimals_for_milliseconds; }))
            return drop_times();
        return lines_.note(
            "its times are taken as a spreadsheet's days; if they are seconds, add ,unit=s to the "
            "file's name");
    }
    unit_ = chosen ? *chosen : guess_unit(columns, first, mean_step);
    must_be_whole_ = columns.times_are_whole && unit_ == time_unit::microsecond;
    timeline_.wrap_as_counter();
    if (is_rounded(first))
        drop_times();
}

std::int64_t TableTimes::guess_unit(const TableColumns& columns, std::string_view first, double mean_step) {
    using namespace time_unit;
    const auto decimals = decimals_of(first);
    const bool has_exponent = first.find_first_of("eE") != std::string_view::npos;
    const auto since_1970 = unit_since_1970(first);
    // No frame takes less than about 50 us, and few buses are so slow as to have 200 ms between frames.
    constexpr double least_step_in_micros = 50;
    constexpr double most_step_in_millis = 200;
    const auto assume = [this](std::int64_t unit, std::string_view name) {
        const auto words =
            text("its times are taken as {}; to choose, add ,unit=s or ms, 100us, us or ns to the "
                 "file's name",
                 name);
        // Too small a unit could hide a silence from check. Too large a unit only makes it longer.
        unit == second ? lines_.note(words) : lines_.doubt(words);
        return unit;
    };

    if (columns.times_are_whole && decimals != 0 && decimals != 3 && !has_exponent)
        return assume(second, "seconds");
    if (columns.times_are_whole && since_1970 == millisecond && mean_step > 0 &&
        mean_step < least_step_in_micros)
        return assume(millisecond, "milliseconds");
    if (columns.nanoseconds_a_unit)
        return *columns.nanoseconds_a_unit;
    if (first.starts_with("0x") || first.starts_with("0X")) // as ZLG's adapters count
        return columns.has(Column::clock) ? 100 * microsecond
                                          : assume(100 * microsecond, "tenths of milliseconds");
    if (since_1970 && since_1970 != second)
        return *since_1970;
    if (decimals > 3 || has_exponent || first.empty() || (since_1970 && mean_step < least_step_in_micros))
        return second;
    if (decimals > 0)
        return assume(second, "seconds");
    return mean_step < most_step_in_millis ? assume(millisecond, "milliseconds")
                                           : assume(microsecond, "microseconds");
}

void TableTimes::drop_times() {
    style_.reset();
    lines_.doubt("a spreadsheet has rounded its times, so its frames have none; use the original file");
}

Flaw TableTimes::read(std::string_view cell, std::string_view clock, std::optional<Stamp>& stamp) {
    if (!style_)
        return nullptr;
    // An adapter stamps only the frames that it receives.
    const auto of_day = clock_stamp(clock);
    const bool lacks_stamp = of_day && std::ranges::none_of(cell, is_digit);
    if (lacks_stamp) {
        stamp = Stamp{follows_clock_ ? timeline_.last_stamp() : 0s};
    } else if (style_ == TimeStyle::number) {
        if (const auto* flaw = read_number(cell, stamp))
            return flaw;
    } else if (style_ != TimeStyle::date) {
        stamp = style_ == TimeStyle::days ? days_stamp(cell) : time_of_day_stamp(cell);
    } else if (const auto date = parse_date(cell)) {
        if (date->may_be_day_first)
            lines_.note("its date is read with the month first");
        if (const auto time = date->time(lines_.options().utc.value_or(false)))
            (stamp = date->clock)->value = time->time_since_epoch();
    }
    if (stamp && of_day && !follows_clock_ && style_ == TimeStyle::number) {
        timeline_.start_at(Time{of_day->value - stamp->value});
        follows_clock_ = !lacks_stamp;
    }
    return stamp ? nullptr : "the time is unreadable";
}

Flaw TableTimes::read_number(std::string_view cell, std::optional<Stamp>& stamp) {
    if (is_rounded(cell)) {
        lines_.doubt(
            "a spreadsheet has rounded its later times, so they no longer advance; use the original file");
        stamp = Stamp{timeline_.last_stamp()};
        return nullptr;
    }
    grouping_ = grouping_ ? grouping_ : grouping_of(cell);
    if (must_be_whole_ && !grouping_ && decimals_of(cell) == 3 &&
        cell.find_first_of("eE") == std::string_view::npos) {
        if (!lines_.options().nanoseconds_a_unit)
            return "the time may be seconds, or microseconds with a separator for thousands; add ,unit=s or "
                   ",unit=us to the file's name";
        grouping_ = cell[cell.size() - 4];
    }
    stamp = number_stamp(without_grouping(cell), unit_);
    return nullptr;
}

std::string_view TableTimes::without_grouping(std::string_view cell) {
    if (!grouping_)
        return cell;
    ungrouped_ = cell;
    std::erase(ungrouped_, *grouping_);
    return ungrouped_;
}

/// A spreadsheet shows a number of twelve digits or more as 1.71032E+15, and saves what it shows.
bool TableTimes::is_rounded(std::string_view cell) const {
    const auto mark = cell.find_first_of("eE");
    if (mark == std::string_view::npos || cell.starts_with("0x") || cell.starts_with("0X"))
        return false;
    const auto exponent = to_fixed(cell.substr(mark + 1), 0).value_or(0);
    const auto resolution =
        number_stamp(text("1e{}", exponent - static_cast<std::int64_t>(decimals_of(cell))), unit_);
    constexpr std::int64_t least_rounded_exponent = 9;
    return exponent >= least_rounded_exponent && (!resolution || resolution->value > 10ms);
}

} // namespace canvolt
