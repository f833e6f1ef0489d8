// candump's log and screen output, and what imitates them.

#include "canvolt/logread/readers.hpp"
#include "canvolt/logread/text/candump_line.hpp"
#include "canvolt/logread/text/line_format.hpp"
#include "canvolt/support/text.hpp"

#include <algorithm>
#include <utility>

namespace canvolt {
namespace {

using Kind = CandumpLine::Kind;

bool is_text(std::string_view line) {
    return std::ranges::all_of(line,
                               [](unsigned char letter) { return letter == '\t' || is_printable(letter); });
}

struct Glance {
    Kind kind;
    /// `no_time` unless the line is a frame with a time.
    Time time;
};

/// Parses a line ahead of the current one, with no side effects.
Glance glance_at(std::string_view line) {
    std::string colourless;
    Frame frame;
    const auto kind = parse_candump_line(without_colour(line, colourless), frame).kind;
    return {kind, kind == Kind::frame ? frame.time : no_time};
}

class CandumpReader final : public LineFormat {
public:
    using LineFormat::LineFormat;

private:
    Flaw parse(std::string_view line, Frame& frame) override {
        line = without_colour(line, colourless_);
        const auto parsed = parse_candump_line(line, frame, places_);
        if (parsed.kind != Kind::frame)
            return judge_other_line(line, parsed);
        const bool is_first = !std::exchange(is_log_, true);
        if (is_first && held_flaw_ != nullptr)
            lines_.report().damaged(held_place_, held_flaw_);
        if (may_be_cut(parsed, frame, is_first))
            return "the line has no line ending and may be cut off, so it is skipped; if it is complete, add a "
                   "line ending";
        if (!places_.stamp && has_times_ && !accepts_missing_time())
            return "the line has lost its time, and perhaps more of its beginning";
        if (parsed.odd_identifier && !accepts_odd_identifier())
            return "the identifier is not 3 or 8 hex digits";
        if (parsed.bus != bus_)
            bus_ = bus_name(parsed.bus);
        frame.bus = bus_;
        if (places_.stamp)
            adjust_time(parsed, *places_.stamp);
        return nullptr;
    }

    [[nodiscard]] bool may_be_cut(const CandumpLine& parsed, const Frame& frame, bool is_first) const {
        const bool typed_alone = is_first && !places_.stamp && !parsed.interrupted;
        return parsed.open_ended && (parsed.interrupted || !lines_.was_complete()) && !typed_alone &&
               !has_usual_length(frame);
    }

    /// A pasted log may hold a second run of candump without times. If the times come back within a few lines,
    /// these lines have lost their beginning instead.
    bool accepts_missing_time() {
        constexpr std::size_t longest_damage = 3;
        if (mixes_runs_)
            return true;
        const auto ahead = lines_.ahead();
        for (const auto line : std::span{ahead}.first(std::min(ahead.size(), longest_damage))) {
            const auto [kind, time] = glance_at(line);
            if (kind == Kind::remark) // such as the prompt before the next run
                break;
            if (time != no_time)
                return false;
        }
        return mixes_runs_ = true;
    }

    /// Battery-Emulator writes A5 for 0A5. In a log that has shown leading zeros, or has had a thousand regular
    /// lines, a short identifier is damage instead.
    bool accepts_odd_identifier() {
        constexpr std::uint64_t lines_that_show_a_habit = 1000;
        bool keeps_zeros = false;
        for (std::uint32_t id = 0; id < 0x100 && places_.id.size() < 3 && !drops_zeros_; ++id)
            keeps_zeros = keeps_zeros || has_seen({id, false});
        if (!drops_zeros_ && !keeps_zeros && lines_.number() <= lines_that_show_a_habit) {
            drops_zeros_ = true;
            lines_.note("its identifiers do not have 3 or 8 digits, so those above 7FF are taken as extended");
        }
        return drops_zeros_;
    }

    void adjust_time(const CandumpLine& parsed, Stamp& stamp) {
        if (parsed.date)
            stamp.value = time_of(parsed.date).value_or(Time{}).time_since_epoch();
        // Some writers round the microseconds up without carrying, and write 12.1000000 for 13.000000.
        if (stamp.dropped == "0" && stamp.digits[1].text == "100000" && !has_seven_decimals_)
            stamp = {stamp.value + 900ms};
        has_seven_decimals_ = has_seven_decimals_ || stamp.dropped.size() == 1;
        if (!std::exchange(has_times_, true) && parsed.maybe_delta)
            timeline_.suspect_gaps(stamps_from(stamp.value));
    }

    [[nodiscard]] std::vector<Duration> stamps_from(Duration first) const {
        std::vector stamps{first};
        for (const auto line : lines_.ahead()) {
            if (const auto time = glance_at(line).time; time != no_time)
                stamps.push_back(time.time_since_epoch());
        }
        return stamps;
    }

    Flaw judge_other_line(std::string_view line, const CandumpLine& parsed) {
        constexpr std::size_t longest_title = 1 << 20;
        if (parsed.kind == Kind::xl_frame) {
            lines_.report().passed_over_xl();
            is_log_ = true;
        } else if (parsed.kind == Kind::loss) {
            lines_.report().recorded_loss(lines_.place(), trim(line));
        }
        if (parsed.kind != Kind::other && parsed.kind != Kind::damaged)
            return no_frame;
        if (!is_log_ && (title_size_ += line.size() + 1) > longest_title)
            fail_as_unknown_format(lines_.name());
        // Any binary file has lines that begin like a frame, so they are reported only after a real frame.
        if (!is_log_ && parsed.kind == Kind::damaged && !is_text(line)) {
            held_flaw_ = parsed.flaw;
            held_place_ = lines_.place();
            return no_frame;
        }
        return parsed.kind == Kind::damaged ? parsed.flaw : is_log_ ? "the line holds no frame" : no_frame;
    }

    [[nodiscard]] Flaw flaw_at_end(Flaw flaw) const override { return flaw; }

    void at_end() override {
        if (!is_log_ && title_size_ > 0)
            fail_as_unknown_format(lines_.name());
    }

    std::string colourless_;
    std::string_view bus_;
    Flaw held_flaw_ = nullptr;
    std::string held_place_;
    std::size_t title_size_ = 0;
    bool is_log_ = false;
    bool has_times_ = false;
    bool has_seven_decimals_ = false;
    bool drops_zeros_ = false;
    bool mixes_runs_ = false;
};

} // namespace

bool marks_candump(std::string_view line) {
    return glance_at(line).kind == Kind::frame;
}

std::unique_ptr<FrameSource> candump_reader(Lines lines) {
    return std::make_unique<CandumpReader>(std::move(lines));
}

} // namespace canvolt
