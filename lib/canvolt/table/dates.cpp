#include "canvolt/table/dates.hpp"

#include "canvolt/support/text.hpp"

#include <algorithm>

namespace canvolt {
namespace {

/// From 1, or 0 for a word that names none.
int month_of(std::string_view word) {
    // March's umlaut comes in any encoding, and was "Mrz" on older systems.
    constexpr std::array<std::string_view, 12> months{
        "jan", "feb", "mar mrz mae", "apr", "may mai", "jun", "jul", "aug", "sep", "oct okt", "nov", "dec dez"};
    if (word.size() < 3)
        return 0;
    if (word[0] == 'm' && !is_printable(static_cast<unsigned char>(word[1])))
        return 3;
    const auto* found = std::ranges::find_if(
        months, [word](std::string_view names) { return contains(names, word.substr(0, 3)); });
    return found == months.end() ? 0 : static_cast<int>(found - months.begin()) + 1;
}

/// `+01:00`, `-0500` or `+01`.
std::optional<Duration> to_zone(std::string_view word) {
    if (word.size() < 3 || (word[0] != '+' && word[0] != '-'))
        return std::nullopt;
    const auto hours = to_unsigned(word.substr(1, 2));
    const auto minutes = word.size() == 3 ? 0 : to_unsigned(word.substr(word[3] == ':' ? 4 : 3, 2));
    if (!hours || !minutes)
        return std::nullopt;
    return (word[0] == '-' ? -1min : 1min) * static_cast<int>(*hours * 60 + *minutes);
}

/// Takes a date's words in any order.
class DateParts {
public:
    void take(std::string_view word) {
        // The T of 2024-03-13T09:30:00, and not that of 13-Oct-2024.
        const auto colon = word.find(':');
        const auto iso_mark = colon == std::string_view::npos ? colon : word.find_last_of("Tt_", colon);
        if (is_digit(word.front()) && iso_mark != std::string_view::npos) {
            take_numbers(word.substr(0, iso_mark));
            take_clock(word.substr(iso_mark + 1));
        } else if (const auto zone = to_zone(word)) {
            zone_ = zone;
        } else if (!is_digit(word.front())) {
            take_name(lower(word));
        } else if (std::ranges::count(word, ':') >= 2 && !is_day_with_colons(word)) {
            take_clock(word);
        } else {
            take_numbers(word);
        }
    }

    [[nodiscard]] std::optional<Date> date() const {
        if (!clock_ || clock_->value >= 24h || numbers_.size() != (month_ == 0 ? 3U : 2U))
            return std::nullopt;
        const bool year_first = numbers_.front() > 31;
        const auto rest = std::span{numbers_}.subspan(year_first ? 1 : 0);
        const int year = year_first ? numbers_.front() : numbers_.back();
        Date date{{year < 70 ? year + 2000 : year, month_, rest[0], clock_->value}, zone_, *clock_};
        if (month_ == 0) {
            const bool month_first = year_first || rest[1] > 12 || (has_slashes_ && rest[0] <= 12);
            date.calendar.month = rest[month_first ? 0 : 1];
            date.calendar.day = rest[month_first ? 1 : 0];
            date.may_be_day_first = !year_first && month_first && rest[1] <= 12 && rest[0] != rest[1];
        }
        // Some writers put "pm" after a 24-hour time.
        if (afternoon_ && clock_->value < 13h)
            date.calendar.since_midnight = clock_->value % 12h + (*afternoon_ ? 12h : 0h);
        return date;
    }

private:
    [[nodiscard]] bool is_day_with_colons(std::string_view word) const {
        return numbers_.empty() && word.rfind(':') + 5 == word.size();
    }

    void take_clock(std::string_view word) {
        if (word.size() > 2 && (word.back() == 'm' || word.back() == 'M')) {
            take_name(lower(word.substr(word.size() - 2)));
            word.remove_suffix(2);
        }
        const auto zone = std::min(word.find_first_of("+-ZzUu"), word.size());
        if (zone < word.size())
            zone_ = to_zone(word.substr(zone)).value_or(0s);
        if (std::ranges::count(word.substr(0, zone), ':') >= 2)
            clock_ = clock_stamp(word.substr(0, zone));
    }

    void take_name(const std::string& word) {
        if (word == "am" || word == "pm")
            afternoon_ = word == "pm";
        else if (word.starts_with("gmt") || word.starts_with("utc"))
            zone_ = to_zone(std::string_view{word}.substr(3)).value_or(0s);
        else if (const int month = month_of(word); month != 0)
            month_ = month;
    }

    void take_numbers(std::string_view word) {
        has_slashes_ = has_slashes_ || contains(word, "/");
        while (!word.empty()) {
            const auto part = word.substr(0, word.find_first_of("./-:,_"));
            word.remove_prefix(std::min(part.size() + 1, word.size()));
            if (const auto number = to_unsigned(part))
                numbers_.push_back(static_cast<int>(*number % 10'000));
            else
                take_name(lower(part));
        }
    }

    std::vector<int> numbers_;
    int month_ = 0;
    bool has_slashes_ = false;
    std::optional<bool> afternoon_;
    std::optional<Stamp> clock_;
    std::optional<Duration> zone_;
};

} // namespace

std::optional<Time> to_time(const CalendarTime& date, bool utc) {
    using namespace std::chrono;
    const auto local = from_local(date);
    if (!local || !utc)
        return local;
    return sys_days{year{date.year} / date.month / date.day} + date.since_midnight;
}

std::optional<Time> Date::time(bool utc) const {
    const auto found = to_time(calendar, utc || zone);
    return found ? std::optional{*found - zone.value_or(0s)} : std::nullopt;
}

std::optional<Date> parse_date(std::string_view text) {
    DateParts parts;
    for (auto word = take_word(text); !word.empty(); word = take_word(text))
        parts.take(word);
    return parts.date();
}

} // namespace canvolt
