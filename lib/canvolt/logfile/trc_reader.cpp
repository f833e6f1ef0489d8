// PEAK's trace, versions 1.0 to 2.1. The columns, in the letters by which version 2.1 lists them:
// N number, O offset in ms, T type, B bus, I identifier, d direction, R reserved, L length code, l length, D
// data.

#include "canvolt/logfile/reader_parts.hpp"
#include "canvolt/logfile/readers.hpp"
#include "canvolt/support/error.hpp"

#include <algorithm>

namespace canvolt {
namespace {

constexpr std::array<std::pair<std::string_view, std::string_view>, 6> columns_by_version{
    {{"1.0", "NOILD"},
     {"1.1", "NOTILD"},
     {"1.2", "NOBTILD"},
     {"1.3", "NOBTIRLD"},
     {"2.0", "NOTIdlD"},
     {"2.1", "NOTBIdRLD"}}};

/// Days since 1899-12-30, in local time.
std::optional<Time> parse_start_days(std::string_view number) {
    using namespace std::chrono;
    const auto count = to_fixed(number, 11);
    constexpr std::int64_t per_day = 100'000'000'000;
    if (!count || *count < 0)
        return std::nullopt;
    const year_month_day date{sys_days{1899y / 12 / 30} + days{*count / per_day}};
    return from_local({int{date.year()}, static_cast<int>(unsigned{date.month()}),
                       static_cast<int>(unsigned{date.day()}),
                       std::min<Duration>(Duration{(*count % per_day * 864 + 5000) / 10'000 * 10}, 24h - 1us)});
}

/// `18.12.2021 14:28:07.062`, which is all that version 1.0 has.
std::optional<Time> parse_start_text(std::string_view words) {
    const auto date = split(take_word(words), '.');
    return date.size() == 3
               ? from_local(text("{}-{:0>2}-{:0>2}", date[2], date[1], date[0]), take_word(words).substr(0, 12))
               : std::nullopt;
}

class TrcReader final : public LineFormat {
public:
    using LineFormat::LineFormat;

private:
    Flaw parse(std::string_view line, Frame& frame) override {
        if (line.front() == ';')
            return read_header(trim(line.substr(1))), no_frame;
        if (!is_digit(line.front()) && !has_frames_)
            return no_frame;
        std::array<std::string_view, 128> word_in{};
        for (const char column : columns_) {
            if (column != 'D')
                word_in.at(static_cast<std::size_t>(column)) = take_word(line);
        }
        const auto offset = to_fixed(word_in['O'], 3);
        const auto type = lower(word_in['T']);
        if (!offset)
            return "the time is unreadable";
        has_frames_ = true;
        frame.time = start_.value_or(Time{}) + Duration{*offset};
        if (type == "warng" || type == "st" || type == "ec" || type == "ev" ||
            equal_ignoring_case(word_in['I'], "FFFFFFFF"))
            return no_frame; // the adapter's status, or a user's remark
        frame.bus = channel_name_from_one(to_unsigned(word_in['B']).value_or(1));
        if (type == "error" || type == "er")
            return make_error(frame), nullptr;
        frame.direction =
            type == "tx" || equal_ignoring_case(word_in['d'], "tx") ? Direction::sent : Direction::received;
        if (const auto* flaw = set_identifier(frame, to_unsigned(word_in['I'], 16), word_in['I'].size() > 4))
            return flaw;
        return read_data(type, word_in['L'], word_in['l'], line, frame);
    }

    static Flaw read_data(const std::string& type, std::string_view code, std::string_view length,
                          std::string_view data, Frame& frame) {
        if (type == "fd" || type == "fb" || type == "fe" || type == "bi") {
            frame.type = FrameType::fd;
            frame.extra = fd_flags(type == "fb" || type == "bi", type == "fe" || type == "bi");
        } else if (type == "rr" || lower(trim(data)).starts_with("rtr")) {
            frame.type = FrameType::remote;
        }
        const auto code_of_length =
            std::ranges::find(fd_lengths, to_unsigned(length).value_or(99)) - fd_lengths.begin();
        const auto* flaw = set_length_code(frame, length.empty() ? to_unsigned(code) : code_of_length);
        return flaw != nullptr ? flaw : take_data(data, frame);
    }

    void read_header(std::string_view comment) {
        const auto [key, value] = cut(comment, '=');
        if (equal_ignoring_case(key, "$FILEVERSION")) {
            const auto* known = std::ranges::find(columns_by_version, trim(value.value_or("")),
                                                  [](const auto& entry) { return entry.first; });
            if (known == columns_by_version.end())
                fail(Status::io, "{}: TRC version {} is not one of 1.0 to 2.1; convert it with PEAK-Converter",
                     lines_.place(), printable(value.value_or("")));
            columns_ = known->second;
        } else if (equal_ignoring_case(key, "$STARTTIME")) {
            start_ = parse_start_days(trim(value.value_or("")));
        } else if (equal_ignoring_case(key, "$COLUMNS")) {
            read_columns(value.value_or(""));
        } else if (!start_ && lower(comment).starts_with("start time:")) {
            start_ = parse_start_text(comment.substr(11));
        }
    }

    /// A letter's case matters, so a file in one case keeps its version's usual columns.
    void read_columns(std::string_view list) {
        std::string letters;
        std::ranges::copy_if(list, std::back_inserter(letters), [](char letter) {
            return contains("NOTBIdRLlD", {&letter, 1});
        });
        if (contains(letters, "O") && std::ranges::count(letters, 'D') == 1)
            columns_ = letters;
    }

    std::string columns_{columns_by_version.front().second};
    std::optional<Time> start_;
    bool has_frames_ = false;
};

} // namespace

bool marks_trc(std::string_view line) {
    if (line.starts_with(";$fileversion"))
        return true;
    const auto number = take_word(line);
    return number.ends_with(')') && to_unsigned(number.substr(0, number.size() - 1)) &&
           to_fixed(take_word(line), 3) && to_unsigned(take_word(line), 16) && to_unsigned(take_word(line));
}

std::unique_ptr<FrameSource> trc_reader(Lines lines) {
    return std::make_unique<TrcReader>(std::move(lines));
}

} // namespace canvolt
