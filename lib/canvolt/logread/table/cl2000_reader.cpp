// The text of CSS Electronics' CL1000, CL2000 and CL3000: a table whose stamps are the last digits of
// YYYYMMDDhhmmsskkk, with any signs between them. The title gives the rest of the date.
//
//     # Time: 20240313T093000
//     Timestamp;Type;ID;Data
//     13T093000010;1;18ab3401;010203

#include "canvolt/logread/readers.hpp"
#include "canvolt/logread/table/table_reader.hpp"
#include "canvolt/support/text.hpp"

#include <algorithm>

namespace canvolt {
namespace {

/// The digits of a stamp, from its end: each part is absent if the stamp stops short of it.
class LoggerStamp {
public:
    enum Part : std::uint8_t { millis, second, minute, hour, day, month, year };

    explicit LoggerStamp(std::string_view text, Part last = millis) : count_{last} {
        constexpr std::array<std::size_t, 7> widths{3, 2, 2, 2, 2, 2, 4};
        for (; count_ < widths.size() && text.size() >= widths[count_]; ++count_) {
            parts_[count_] = text.substr(text.size() - widths[count_]);
            if (!to_unsigned(parts_[count_]))
                return;
            text.remove_suffix(widths[count_]);
            text.remove_suffix(!text.empty() && !is_digit(text.back()) ? 1 : 0);
        }
        is_whole_ = text.empty() && count_ > last;
    }

    [[nodiscard]] bool is_whole() const { return is_whole_ && number(minute) < 60 && number(hour) < 24; }
    [[nodiscard]] bool has(Part part) const { return count_ > part; }
    [[nodiscard]] int number(Part part) const {
        return static_cast<int>(to_unsigned(parts_[part]).value_or(0));
    }
    [[nodiscard]] Stamp time_of_day() const {
        return {1h * number(hour) + 1min * number(minute) + 1s * number(second) + 1ms * number(millis),
                {{{parts_[millis], 1ms}, {parts_[second], 1s}}}};
    }

private:
    std::array<std::string_view, 7> parts_{};
    std::size_t count_;
    bool is_whole_ = false;
};

/// The separator, if `row` is one in the default columns and with the default stamp.
std::optional<char> logger_row_separator(std::string_view row) {
    const auto end = row.find_first_of(";,\t");
    const auto stamp = row.substr(0, end);
    if (end == std::string_view::npos || stamp.size() < 12 ||
        !is_one_of(stamp.substr(stamp.size() - 10, 1), {"t"}) || !LoggerStamp{stamp}.is_whole() ||
        std::ranges::count(row, row[end]) != 3)
        return std::nullopt;
    return row[end];
}

class Cl2000Reader final : public TableReader {
public:
    using TableReader::TableReader;

private:
    void read_title(std::string_view line) override {
        const auto [key, value] = cut(line.substr(1), ':'); // behind the #
        if (is_one_of(trim(key), {"logger type"}))
            has_title_ = true;
        if (is_one_of(trim(key), {"value separator"}) && value)
            stated_separator_ = cut(*value, '"').after.value_or("").substr(0, 1);
        if (!is_one_of(trim(key), {"time"}) || !value)
            return;
        const LoggerStamp start{trim(value->substr(0, value->find_first_of(",;"))), LoggerStamp::second};
        if (start.is_whole() && start.has(LoggerStamp::year)) {
            date_ = CalendarTime{start.number(LoggerStamp::year), start.number(LoggerStamp::month),
                                 start.number(LoggerStamp::day), start.time_of_day().value};
            shapes_.forget();
        }
    }

    [[nodiscard]] std::optional<TableColumns> columns_for_row(std::string_view row) const override {
        const auto separator = logger_row_separator(trim(row));
        return separator ? read_table_header(text("Timestamp{0}Type{0}ID{0}Data", *separator)) : std::nullopt;
    }

    /// Other programs use the same header, with other times.
    void detect_times(const std::vector<std::string_view>& cells) override {
        const LoggerStamp first{cells.empty() ? "" : cells.front()};
        is_loggers_ = has_title_ || (first.is_whole() && first.has(LoggerStamp::day) &&
                                     !to_unsigned(cells.front()) && !parse_date(cells.front()));
        if (!is_loggers_)
            return TableReader::detect_times(cells);
        columns_->id_base = columns_->data_base = 16;
        if (first.has(LoggerStamp::day))
            return;
        const Duration period = first.has(LoggerStamp::hour)     ? 24h
                                : first.has(LoggerStamp::minute) ? 1h
                                : first.has(LoggerStamp::second) ? 1min
                                                                 : 1s;
        const auto within = date_ ? date_->since_midnight % period : 0s;
        timeline_.start_at(date_ ? local(*date_) - within : Time{}, within);
        timeline_.wrap_every(period);
        if (period <= 1min)
            lines_.doubt(
                text("its times start again every {}, so a longer pause does not show", to_string(period)));
    }

    Flaw read_time(std::string_view cell) override {
        if (!is_loggers_)
            return TableReader::read_time(cell);
        const LoggerStamp stamp{cell};
        if (!stamp.is_whole())
            return bad_time;
        places_.stamp = stamp.time_of_day();
        if (stamp.has(LoggerStamp::day))
            places_.stamp->value = time_on_day(stamp, places_.stamp->value).time_since_epoch();
        return nullptr;
    }

    Time time_on_day(const LoggerStamp& stamp, Duration since_midnight) {
        const int day = stamp.number(LoggerStamp::day);
        if (!date_ && !stamp.has(LoggerStamp::year)) {
            // With no month to go by, one begins the day after the last that was seen.
            days_ += last_day_ == 0 ? 0 : day >= last_day_ ? day - last_day_ : day;
            last_day_ = day;
            return Time{24h * days_ + since_midnight};
        }
        auto date = date_.value_or(CalendarTime{});
        const int month = stamp.has(LoggerStamp::month) ? stamp.number(LoggerStamp::month)
                          : day < date.day              ? date.month % 12 + 1
                                                        : date.month;
        const int year = stamp.has(LoggerStamp::year) ? stamp.number(LoggerStamp::year)
                                                      : date.year + (month < date.month ? 1 : 0);
        if (month != date.month)
            shapes_.forget();
        date_ = CalendarTime{year, month, day, since_midnight};
        return local(*date_);
    }

    [[nodiscard]] Time local(const CalendarTime& date) const {
        return to_time(date, lines_.options().utc.value_or(false)).value_or(Time{date.since_midnight});
    }

    /// 0 and 1 are received frames, and 8 and 9 sent ones; the odd ones are extended.
    bool read_kind(std::string_view cell, FrameWords& words) const override {
        const auto code = to_unsigned(cell);
        if (!code || !is_loggers_)
            return words.add(cell);
        words.extended = *code % 2 == 1;
        words.sent = *code >= 8;
        return true;
    }

    std::optional<CalendarTime> date_;
    int last_day_ = 0;
    int days_ = 0;
    bool has_title_ = false;
    bool is_loggers_ = false;
};

} // namespace

bool marks_cl2000(std::string_view line) {
    const auto columns = contains(line, "timestamp") ? read_table_header(line) : std::nullopt;
    return line.starts_with("# logger type:") || logger_row_separator(line) ||
           (columns && columns->kinds.size() == 1 && columns->has(Column::data) && !columns->has(Column::bus));
}

std::unique_ptr<FrameSource> cl2000_reader(Lines lines) {
    return std::make_unique<Cl2000Reader>(std::move(lines));
}

} // namespace canvolt
