// PEAK's trace, versions 1.0 to 3.0. The columns, in the letters by which versions since 2.1 list them:
// N number, O offset in ms, T type, B bus, I identifier, d direction, R reserved, L length code, l length,
// D data. V, S, A, r and s are for CAN XL, and hold a dash otherwise.

#include "canvolt/logread/readers.hpp"
#include "canvolt/logread/text/line_format.hpp"
#include "canvolt/support/error.hpp"

#include <algorithm>

namespace canvolt {
namespace {

struct TrcVersion {
    std::string_view number;
    std::string_view columns;
};

/// In the order in which to try them on a trace without a header.
constexpr std::array<TrcVersion, 7> trc_versions{{{"3.0", "NOTBIdRVSArsLD"},
                                                  {"2.1", "NOTBIdRLD"},
                                                  {"2.0", "NOTIdlD"},
                                                  {"1.3", "NOBTIRLD"},
                                                  {"1.2", "NOBTILD"},
                                                  {"1.1", "NOTILD"},
                                                  {"1.0", "NOILD"}}};

class TrcRow {
public:
    TrcRow(std::string_view line, std::string_view columns) : columns_{columns} {
        for (std::size_t index = 0; index < columns.size() && columns[index] != 'D'; ++index)
            words_[index] = take_word(line);
        data = line;
    }

    /// Empty if there is no such column.
    std::string_view operator[](char column) const {
        const auto index = columns_.find(column);
        return index == std::string_view::npos ? "" : words_[index];
    }

    /// Whether it is a frame in these columns.
    [[nodiscard]] bool is_typical() const {
        const auto& row = *this;
        const auto holds = [&](char column, std::initializer_list<std::string_view> words) {
            return !contains(columns_, {&column, 1}) || is_one_of(row[column], words);
        };
        const bool is_old = !contains(columns_, "d");
        return row['N'].ends_with(')') == is_old && to_unsigned(cut(row['N'], ')').before) &&
               number_stamp(row['O']) && to_unsigned(row['I'], 16) &&
               to_unsigned(row['L'].empty() ? row['l'] : row['L']) &&
               (is_old ? holds('T', {"rx", "tx"}) : holds('T', {"dt", "fd", "fb", "fe", "bi", "rr"})) &&
               holds('d', {"rx", "tx"}) && holds('R', {"-"}) && holds('V', {"-"});
    }

    static constexpr std::size_t most_columns = 16;
    std::string_view data;

private:
    std::string_view columns_;
    std::array<std::string_view, most_columns> words_{};
};

const TrcVersion* trc_version_of(std::string_view line) {
    const auto* found = std::ranges::find_if(trc_versions, [line](const TrcVersion& version) {
        return TrcRow{line, version.columns}.is_typical();
    });
    return found == trc_versions.end() ? nullptr : found;
}

/// Days since 1899-12-30.
std::optional<CalendarTime> parse_start_days(std::string number) {
    using namespace std::chrono;
    std::ranges::replace(number, ',', '.');
    const auto count = to_fixed(number, 11);
    constexpr std::int64_t per_day = 100'000'000'000;
    if (!count || *count < 0)
        return std::nullopt;
    const year_month_day date{sys_days{1899y / 12 / 30} + days{*count / per_day}};
    return CalendarTime{int{date.year()}, static_cast<int>(unsigned{date.month()}),
                        static_cast<int>(unsigned{date.day()}),
                        std::min<Duration>(Duration{(*count % per_day * 864 + 5000) / 10'000 * 10}, 24h - 1us)};
}

class TrcReader final : public LineFormat {
public:
    using LineFormat::LineFormat;

private:
    Flaw parse(std::string_view line, Frame& frame) override {
        line = trim(line);
        if (line.front() == ';')
            return read_header(trim(line.substr(1))), no_frame;
        if (!is_digit(line.front()) && !has_frames())
            return no_frame;
        if (columns_.empty())
            guess_columns(line);
        const TrcRow row{line, columns_};
        places_.unread.push_back(row['N']);
        places_.stamp =
            number_stamp(row['O'], lines_.options().nanoseconds_a_unit.value_or(time_unit::millisecond));
        if (!places_.stamp)
            return bad_time;
        const auto type = row['T'];
        if (is_one_of(type, {"warng", "st"}) || is_one_of(row['I'], {"ffffffff"}))
            return read_status(line), no_frame;
        if (is_one_of(type, {"xl"}))
            return lines_.report().passed_over_xl(), no_frame;
        if (is_one_of(type, {"ec", "ev", "en", "of", "pe"}))
            return no_frame; // counters, remarks and events of the protocol
        frame.bus = channels_.name(to_unsigned(row['B']).value_or(1));
        auto data = row.data;
        const auto first_byte = take_word(data);
        if (is_one_of(type, {"error", "er"}) || is_one_of(first_byte, {"error"}))
            return make_error(frame), nullptr;
        frame.direction =
            is_one_of(type, {"tx"}) || is_one_of(row['d'], {"tx"}) ? Direction::sent : Direction::received;
        if (is_one_of(type, {"fd", "fb", "fe", "bi"})) {
            frame.type = FrameType::fd;
            frame.extra = fd_flags(is_one_of(type, {"fb", "bi"}), is_one_of(type, {"fe", "bi"}));
        } else if (is_one_of(type, {"rr"}) || is_one_of(first_byte, {"rtr"})) {
            frame.type = FrameType::remote;
        }
        return read_content(row, frame);
    }

    Flaw read_content(const TrcRow& row, Frame& frame) {
        if (const auto* flaw = read_identifier(row['I'], 16, row['I'].size() > 4, frame))
            return flaw;
        auto data = row.data;
        const auto* flaw = row['l'].empty() ? set_length_code(frame, to_unsigned(row['L']))
                                            : set_length(frame, to_unsigned(row['l']));
        return flaw != nullptr ? flaw : read_last_bytes(data, 16, frame);
    }

    /// The last byte of the adapter's status has a bit for an overrun of the controller, and one for the queue.
    void read_status(std::string_view words) {
        constexpr std::uint64_t overruns = 0x02 | 0x40;
        std::uint64_t last_byte = 0;
        for (auto word = take_word(words); !word.empty(); word = take_word(words))
            last_byte = word.size() == 2 ? to_unsigned(word, 16).value_or(last_byte) : last_byte;
        if ((last_byte & overruns) != 0 && lines_.was_complete())
            lines_.report().recorded_loss(lines_.place(), "the adapter reports an overrun");
    }

    void guess_columns(std::string_view first_line) {
        columns_ = trc_versions.back().columns;
        for (const auto line : lines_.ahead(first_line)) {
            if (const auto* version = trc_version_of(line)) {
                columns_ = version->columns;
                return;
            }
        }
    }

    void read_header(std::string_view comment) {
        const auto [key, after] = cut(comment, '=');
        const auto value = trim(cut(after.value_or(""), ';').before);
        if (is_one_of(key, {"$fileversion"})) {
            read_version(value);
        } else if (is_one_of(key, {"$columns"})) {
            read_columns(value);
        } else if (is_one_of(key, {"$starttime"})) {
            start_ = parse_start_days(std::string{value});
            if (!start_)
                lines_.note("its $STARTTIME is unreadable, and is left out");
            start_times(false);
        } else if (const auto words = lower(comment); !start_ && words.starts_with("start time:")) {
            timeline_.start_at(time_of(parse_date(comment.substr(11))).value_or(Time{}));
        } else if (words.starts_with("generated by python-can")) {
            start_times(true);
        }
    }

    void start_times(bool writer_uses_utc) {
        if (start_)
            timeline_.start_at(
                to_time(*start_, lines_.options().utc.value_or(writer_uses_utc)).value_or(Time{}));
    }

    void read_version(std::string_view number) {
        std::string pointed{number};
        std::ranges::replace(pointed, ',', '.');
        const auto* known = std::ranges::find(trc_versions, pointed, &TrcVersion::number);
        if (known == trc_versions.end())
            fail(Status::io, "{}: TRC version {} is not one of 1.0 to 3.0; convert it with PEAK-Converter",
                 lines_.place(), printable(number));
        columns_ = known->columns;
        shapes_.forget();
    }

    /// A letter's case matters, so a file in one case keeps its version's usual columns.
    void read_columns(std::string_view list) {
        std::string letters;
        std::ranges::copy_if(list, std::back_inserter(letters),
                             [](char letter) { return letter >= 'A' && letter <= 'z'; });
        if (contains(letters, "O") && std::ranges::count(letters, 'D') == 1 &&
            letters.size() <= TrcRow::most_columns)
            columns_ = letters;
        shapes_.forget();
    }

    std::string columns_;
    std::optional<CalendarTime> start_;
};

} // namespace

bool marks_trc(std::string_view line) {
    return line.starts_with(";$fileversion") || trc_version_of(line) != nullptr;
}

std::unique_ptr<FrameSource> trc_reader(Lines lines) {
    return std::make_unique<TrcReader>(std::move(lines));
}

} // namespace canvolt
