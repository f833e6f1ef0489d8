// Reads a log by line patterns: the user's own, or those of a row in `pattern_formats`.

#include "canvolt/logread/readers.hpp"
#include "canvolt/logread/text/candump_line.hpp"
#include "canvolt/logread/text/line_format.hpp"
#include "canvolt/logread/text/pattern_formats.hpp"
#include "canvolt/support/error.hpp"
#include "canvolt/table/times.hpp"

#include <algorithm>
#include <utility>

namespace canvolt {
namespace {

/// Whether a line holds what is probably a frame's data: three bytes in a row, or four joined ones.
bool holds_data_bytes(std::string_view line) {
    int bytes_in_a_row = 0;
    for (auto word = take_word(line); !word.empty() && bytes_in_a_row < 3; word = take_word(line)) {
        const auto digits = word.starts_with("0x") ? word.substr(2) : word;
        const auto is_bytes = hex_to_bytes(digits).has_value();
        if (is_bytes && digits.size() >= (to_unsigned(digits) ? 16U : 8U))
            return true;
        bytes_in_a_row = is_bytes && digits.size() == 2 ? bytes_in_a_row + 1 : 0;
    }
    return bytes_in_a_row == 3;
}

/// Above 255 if the digits are no byte in this base.
unsigned byte_value(const LineFields::Byte& byte, int base) {
    const auto digits = byte.digits;
    if (byte.is_hex || base == 16)
        return digits.size() > 2
                   ? 0x100
                   : (digits.size() == 2 ? 16U * hex_value(digits.front()) : 0) + hex_value(digits.back());
    unsigned value = 0;
    for (const char digit : digits)
        value = is_digit(digit) ? value * 10 + hex_value(digit) : 0x100;
    return value;
}

/// The first format that fits more than half as many lines as any other does. One damaged line must not make a
/// laxer format win, and `351 4 3 0 64 0` fits both with and without a time.
const PatternFormat* likeliest_format(const std::vector<std::string_view>& lines) {
    const auto& formats = pattern_formats();
    std::vector<std::ptrdiff_t> counts;
    counts.reserve(formats.size());
    LineFields fields;
    for (const auto& format : formats) {
        counts.push_back(std::ranges::count_if(lines, [&](std::string_view line) {
            return format.match(line, fields) && (fields.flags & line_flag::event) == 0;
        }));
    }
    const auto most = std::ranges::max(counts);
    const auto found = std::ranges::find_if(counts, [most](std::ptrdiff_t count) { return 2 * count > most; });
    return found == counts.end() ? nullptr : &formats[static_cast<std::size_t>(found - counts.begin())];
}

class PatternReader final : public LineFormat {
public:
    explicit PatternReader(Lines lines) : LineFormat{std::move(lines)} {
        if (const auto& pattern = lines_.options().line) {
            users_format_.patterns.emplace_back(*pattern);
            users_format_.numbers.time_unit = users_format_.patterns.front().unit_of_time();
            format_ = &users_format_;
        }
    }

private:
    struct EarlyFlaw {
        std::string place;
        Flaw flaw;
    };

    Flaw parse(std::string_view line, Frame& frame) override {
        line = without_colour(line, colourless_);
        if (!is_prepared_ && !prepare(line))
            return no_frame;
        const auto fit = format_->match(line, fields_);
        if (!fit)
            return judge_other_line(line, fit);
        if ((fields_.flags & line_flag::event) != 0)
            return no_frame;
        frame.bus = bus_of(fields_.bus);
        if (const auto* flaw = read_time())
            return flaw;
        if ((fields_.flags & line_flag::overrun) != 0) {
            lines_.report().recorded_loss(lines_.place(), "the adapter reports an overrun");
            places_.do_not_cache();
        }
        if ((fields_.flags & line_flag::error) != 0)
            return make_error(frame), nullptr;
        if (const auto* flaw = read_frame(frame))
            return flaw;
        if (!lines_.was_complete() && may_be_cut(line, frame))
            return cut_line;
        last_bus_ = frame.bus;
        return nullptr;
    }

    [[nodiscard]] bool is_users() const { return format_ == &users_format_; }

    /// Looks at the lines before the first frame. Returns true at that frame, with all guesses made.
    bool prepare(std::string_view line) {
        if (!is_users() && read_pattern_setting(line, stated_))
            return false;
        const auto fit = is_users() ? format_->match(line, fields_) : best_fit_of_any_format(line);
        if (!fit) {
            remember_early_line(line, fit);
            return false;
        }
        const auto ahead = lines_.ahead(line);
        format_ = is_users() ? format_ : likeliest_format(ahead);
        if (format_ == nullptr)
            return false;
        channels_ = Channels{format_->first_channel};
        choose_bases(ahead);
        choose_times(ahead);
        report_early_flaws();
        return is_prepared_ = true;
    }

    PatternFit best_fit_of_any_format(std::string_view line) {
        PatternFit best;
        for (const auto& format : pattern_formats()) {
            const auto fit = format.match(line, fields_);
            best = fit.degree > best.degree ? fit : best;
        }
        return best;
    }

    /// Damage is reported only once a line fits, so that a wrong pattern gets one message and not a flood.
    void remember_early_line(std::string_view line, PatternFit fit) {
        constexpr std::size_t most_flaws = 16;
        constexpr std::size_t longest_quote = 80;
        const auto is_damaged =
            fit.flaw != nullptr || (fit.degree >= PatternFit::Degree::begins_alike && holds_data_bytes(line));
        if (is_damaged && early_flaws_.size() < most_flaws)
            early_flaws_.push_back({lines_.place(), fit.flaw != nullptr ? fit.flaw : no_whole_frame});
        if (nearest_miss_.empty() || fit.position > nearest_position_) {
            nearest_position_ = fit.position;
            nearest_miss_ =
                text("line {} is '{}', and {}", lines_.number(), printable(line.substr(0, longest_quote)),
                     fit.flaw != nullptr ? text("has {}", fit.flaw)
                                         : text("does not fit from column {} on", fit.position + 1));
        }
    }

    void report_early_flaws() {
        for (const auto& [place, flaw] : std::exchange(early_flaws_, {}))
            lines_.report().damaged(place, flaw);
    }

    template <typename Visit>
    void for_each_frame(const std::vector<std::string_view>& lines, Visit visit) {
        std::string colourless;
        for (const auto line : lines) {
            if (format_->match(without_colour(line, colourless), fields_) && !fields_.id.empty())
                visit();
        }
    }

    void choose_bases(const std::vector<std::string_view>& ahead) {
        BaseEvidence of_ids;
        BaseEvidence of_data;
        for_each_frame(ahead, [&] {
            of_ids.see_identifier(fields_.id);
            has_short_ids_ = has_short_ids_ || digits_of_id() < 8;
            for (const auto& byte : std::span{fields_.bytes}.first(fields_.byte_count))
                of_data.see_byte(byte.is_hex ? "0x0" : byte.digits, format_->may_have_gaps);
        });
        const auto known = [&](std::optional<int> NumberHabits::*base) {
            return lines_.options().base ? lines_.options().base
                   : stated_.*base       ? stated_.*base
                                         : format_->numbers.*base;
        };
        // Sketches often print the identifier in hex and the bytes in decimal, so each has its own evidence.
        // With none, both are in hex, unless the program is known to write either base.
        const auto guess = [&](const BaseEvidence& own, const BaseEvidence& other) {
            const auto& evidence = own.base() ? own : other;
            return !evidence.base() && (format_->is_console || is_users()) ? 16 : choose_base(evidence);
        };
        id_base_ = known(&NumberHabits::id_base) ? *known(&NumberHabits::id_base) : guess(of_ids, of_data);
        data_base_ =
            known(&NumberHabits::data_base) ? *known(&NumberHabits::data_base) : guess(of_data, of_ids);
    }

    void choose_times(const std::vector<std::string_view>& ahead) {
        std::vector<std::string> times;
        for_each_frame(ahead, [&] {
            if (!fields_.time.empty())
                times.emplace_back(fields_.time);
        });
        const auto stated = lines_.options().nanoseconds_a_unit ? lines_.options().nanoseconds_a_unit
                                                                : format_->numbers.time_unit;
        unit_ = stated.value_or(time_unit::second);
        if (times.empty())
            return;
        style_ = time_style_of(times.front());
        if (style_ == TimeStyle::clock)
            timeline_.wrap_every(24h);
        if (style_ != TimeStyle::number)
            return;
        unit_ = stated ? *stated : guess_unit(times);
        timeline_.wrap_as_counter();
        std::vector<Duration> stamps;
        stamps.reserve(times.size());
        for (const auto& time : times)
            stamps.push_back(number_stamp(time, unit_).value_or(Stamp{}).value);
        // Frames from two channels are not in order either, but their times are seldom as small as gaps.
        if (format_->may_have_gaps && stamps.front() < 10s)
            timeline_.suspect_gaps(stamps);
    }

    /// A time with a fraction is in seconds. A whole number comes from `millis()` or `micros()`.
    std::int64_t guess_unit(const std::vector<std::string>& times) {
        if (const auto unit = unit_since_1970(times.front()))
            return *unit;
        if (std::ranges::any_of(
                times, [](const std::string& time) { return !to_fixed(time, 0) || contains(time, "."); }))
            return time_unit::second;
        // Few buses are so slow as to have 200 ms between frames.
        const auto span = *to_fixed(times.back(), 0) - *to_fixed(times.front(), 0);
        const auto is_millis = span < 200 * std::ssize(times);
        lines_.doubt(
            text("its times are taken as {}; to choose, add ,unit=s or ms, 100us, us or ns to the file's name",
                 is_millis ? "milliseconds" : "microseconds"));
        return is_millis ? time_unit::millisecond : time_unit::microsecond;
    }

    Flaw judge_other_line(std::string_view line, PatternFit fit) {
        if (fit.flaw != nullptr)
            return fit.flaw;
        const auto begins_like_a_row = !format_->is_console && is_digit(trim(line).front());
        const auto is_cut = !lines_.was_complete() && fit.degree >= PatternFit::Degree::begins_alike;
        if (fit.degree == PatternFit::Degree::reaches_data || begins_like_a_row || is_cut ||
            holds_data_bytes(line))
            return is_users() ? "the line does not fit the pattern" : no_whole_frame;
        if (marks_another_format(lower(trim(line)), marks_pattern))
            return "the line is of a log in another format";
        if (other_lines_++ == 0)
            first_other_line_ = lines_.number();
        return no_frame;
    }

    std::string_view bus_of(std::string_view label) {
        if (label != bus_label_ || bus_.empty()) {
            bus_label_ = label;
            bus_ = channels_.name(label);
        }
        return bus_;
    }

    Flaw read_time() {
        if (fields_.time.empty())
            return nullptr;
        auto& stamp = places_.stamp;
        if (style_ == TimeStyle::date) {
            const auto date = parse_date(fields_.time);
            if (const auto time = time_of(date)) {
                stamp = date->clock;
                stamp->value = time->time_since_epoch();
            }
        } else {
            // A serial monitor's times can start in the middle of a log.
            stamp = style_ == TimeStyle::clock ? std::nullopt : number_stamp(fields_.time, unit_);
            if (!stamp)
                stamp = clock_stamp(fields_.time);
        }
        if (stamp && stated_.fraction_unit != 0s)
            count_fraction_in(stated_.fraction_unit, *stamp);
        return stamp ? nullptr : bad_time;
    }

    [[nodiscard]] std::size_t digits_of_id() const {
        return fields_.id.size() - (fields_.id.size() > 2 && hex_value(fields_.id[1]) == not_hex ? 2 : 0);
    }

    Flaw read_frame(Frame& frame) {
        const auto has = [this](unsigned flag) { return (fields_.flags & flag) != 0; };
        // candump's habit of giving only extended identifiers eight digits shows where others have fewer.
        const auto is_long = has_short_ids_ && digits_of_id() == 8 && !has(line_flag::standard);
        if (const auto* flaw =
                read_identifier(fields_.id, id_base_, has(line_flag::extended) || is_long, frame))
            return flaw;
        frame.direction = has(line_flag::sent)       ? Direction::sent
                          : has(line_flag::received) ? Direction::received
                                                     : Direction::unknown;
        if (has(line_flag::remote)) {
            frame.type = FrameType::remote;
            return set_length_code(frame, fields_.length.value_or(0));
        }
        frame.type = has(line_flag::fd) ? FrameType::fd : FrameType::data;
        if (std::ranges::find(fd_lengths, fields_.byte_count) == fd_lengths.end())
            return "no frame has that many data bytes";
        set_length(frame, fields_.byte_count);
        if (frame.type == FrameType::fd)
            frame.extra = fd_flags(has(line_flag::rate_switch), has(line_flag::error_passive));
        else if (fields_.length > Frame::classic_size)
            set_length_code(frame, fields_.length);
        return read_data(frame);
    }

    Flaw read_data(Frame& frame) {
        for (std::size_t index = 0; index < frame.length; ++index) {
            const auto& byte = fields_.bytes[index];
            const auto value = byte_value(byte, data_base_);
            if (value > 0xFF)
                return data_base_ == 10 ? "the data is not decimal" : "the data is not hexadecimal";
            frame.data[index] = static_cast<std::uint8_t>(value);
            if (index < places_.bytes.size() && byte.digits.size() == 2 && (byte.is_hex || data_base_ == 16))
                places_.bytes[index] = byte.digits.data();
        }
        places_.unread.assign(fields_.skips.begin(), fields_.skips.begin() + fields_.skip_count);
        places_.tail = fields_.tail;
        return nullptr;
    }

    /// For a last line with no line end, which fits the pattern but may have gone on.
    [[nodiscard]] bool may_be_cut(std::string_view line, const Frame& frame) const {
        const auto ends_line = [line](std::string_view field) {
            return !field.empty() && field.data() + field.size() == line.data() + line.size();
        };
        if (ends_line(fields_.time) || ends_line(fields_.id))
            return has_frames();
        if ((fields_.bus.empty() || ends_line(fields_.bus)) && has_frames() && frame.bus != last_bus_)
            return true;
        if (!has_frames() || frame.type == FrameType::remote)
            return false;
        const auto* last = frame.length == 0 ? nullptr : &fields_.bytes[frame.length - 1U];
        if (last != nullptr && ends_line(last->digits) && last->digits.size() < (data_base_ == 16 ? 2U : 3U))
            return true;
        const auto is_full = frame.type == FrameType::data && frame.length == Frame::classic_size;
        return !fields_.length && !is_full && line.size() <= fields_.data_end + 1 && !has_usual_length(frame);
    }

    void at_end() override {
        if (is_users() && !is_prepared_ && !nearest_miss_.empty())
            fail(Status::io, "no line of {} fits the pattern '{}'; {}", lines_.name(),
                 printable(*lines_.options().line), nearest_miss_);
        report_early_flaws();
        if (is_users() && other_lines_ > 0)
            lines_.note(text("skipped {} of other text among the frames; the first is line {}",
                             counted(other_lines_, "line"), first_other_line_));
    }

    PatternFormat users_format_{};
    const PatternFormat* format_ = nullptr;
    bool is_prepared_ = false;
    /// What the file's header says.
    NumberHabits stated_;
    TimeStyle style_ = TimeStyle::number;
    std::int64_t unit_ = time_unit::second;
    int id_base_ = 16;
    int data_base_ = 16;
    bool has_short_ids_ = false;

    LineFields fields_;
    std::string colourless_;
    std::string bus_label_;
    std::string_view bus_;
    std::string_view last_bus_;

    std::vector<EarlyFlaw> early_flaws_;
    std::string nearest_miss_;
    std::size_t nearest_position_ = 0;
    std::uint64_t other_lines_ = 0;
    std::uint64_t first_other_line_ = 0;
};

} // namespace

bool marks_pattern(std::string_view line) {
    std::string colourless;
    line = without_colour(line, colourless);
    return is_pattern_title(line) ||
           std::ranges::any_of(pattern_formats(),
                               [line](const PatternFormat& format) { return format.is_shown_by(line); });
}

std::unique_ptr<FrameSource> pattern_reader(Lines lines) {
    return std::make_unique<PatternReader>(std::move(lines));
}

} // namespace canvolt
