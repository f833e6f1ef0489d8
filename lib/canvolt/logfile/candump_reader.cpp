#include "canvolt/logfile/candump_line.hpp"
#include "canvolt/logfile/candump_shortcut.hpp"
#include "canvolt/logfile/readers.hpp"

#include <utility>

namespace canvolt {
namespace {

using Kind = CandumpLine::Kind;

/// `candump -tz` counts from the first frame and `-td` from the last, in the same format. Only gaps often
/// get smaller, so the first stamps tell which it is.
class RelativeClock {
public:
    void observe(Time stamp) {
        if (observed_ == enough)
            return;
        ++observed_;
        steps_back_ += stamp < std::exchange(last_stamp_, stamp) ? 1 : 0;
    }
    /// Forgets the stamps observed ahead, unless they have settled the matter.
    void rewind() {
        observed_ = counts_gaps() ? enough : 0;
        steps_back_ = observed_;
        last_stamp_ = {};
    }
    Time time_of(Time stamp) {
        observe(stamp);
        sum_ += std::max(stamp, Time{}).time_since_epoch();
        return counts_gaps() ? sum_ : stamp;
    }

    static constexpr int enough = 64;

private:
    [[nodiscard]] bool counts_gaps() const { return steps_back_ > 0 && steps_back_ * 6 >= observed_; }

    int observed_ = 0;
    int steps_back_ = 0;
    Time last_stamp_;
    Time sum_;
};

/// The longest frame seen on each identifier, by which to judge a line that may have been cut.
class UsualLengths {
public:
    void note(const Frame& frame) {
        auto& longest = longest_plus_one_[slot(frame)];
        longest = std::max(longest, static_cast<std::uint8_t>(frame.length + 1));
    }
    [[nodiscard]] bool vouch_for(const Frame& frame) const {
        return longest_plus_one_[slot(frame)] == frame.length + 1;
    }

private:
    static constexpr std::size_t slots = CanId::largest_standard + 1;
    static std::size_t slot(const Frame& frame) {
        return frame.id.extended ? slots + (frame.id.value * 0x9E37'79B1U >> 21) : frame.id.value;
    }

    std::array<std::uint8_t, 2 * slots> longest_plus_one_{};
};

class CandumpReader final : public FrameSource {
public:
    explicit CandumpReader(Lines lines) : lines_{std::move(lines)} {}

    bool next(Frame& frame) override {
        if (const auto size = shortcut_.read(lines_.buffered().data(), frame))
            lines_.consume_line(size);
        else if (!read_any_form(frame))
            return false;
        lengths_.note(frame);
        return true;
    }

private:
    bool read_any_form(Frame& frame) {
        while (const auto line = lines_.next()) {
            const auto plain = without_colour(*line, colourless_);
            const auto parsed = parse_candump_line(plain, frame);
            if (parsed.kind != Kind::frame) {
                pass_over(plain, parsed);
            } else if (may_be_cut(parsed, frame)) {
                lines_.damaged(
                    "the line has no end and may be cut off, so it is skipped; end it if it is whole");
                is_log_ = true;
            } else {
                complete(plain, parsed, frame);
                return true;
            }
        }
        if (!is_log_ && title_size_ > 0)
            fail_as_unknown_format(lines_.name());
        return false;
    }

    [[nodiscard]] bool may_be_cut(const CandumpLine& parsed, const Frame& frame) const {
        const bool typed_alone = !is_log_ && frame.time == no_time && !parsed.interrupted;
        return parsed.open_ended && (parsed.interrupted || !lines_.was_complete()) && !typed_alone &&
               !lengths_.vouch_for(frame);
    }

    void complete(std::string_view line, const CandumpLine& parsed, Frame& frame) {
        if (parsed.bus != bus_)
            bus_ = bus_name(parsed.bus);
        frame.bus = bus_;
        if (parsed.maybe_delta)
            frame.time = relative_time(frame.time);
        else
            shortcut_.learn(line, frame);
        is_log_ = true;
    }

    Time relative_time(Time stamp) {
        if (!std::exchange(looked_ahead_, true)) {
            clock_.observe(stamp);
            observe_buffered_stamps();
            clock_.rewind();
        }
        return clock_.time_of(stamp);
    }

    void observe_buffered_stamps() {
        Frame frame;
        std::string colourless;
        auto rest = cut(lines_.buffered(), '\n');
        for (int count = 0; rest.after && count < RelativeClock::enough;
             ++count, rest = cut(*rest.after, '\n')) {
            if (parse_candump_line(without_colour(rest.before, colourless), frame).maybe_delta)
                clock_.observe(frame.time);
        }
    }

    void pass_over(std::string_view line, const CandumpLine& parsed) {
        constexpr std::size_t longest_title = 1 << 20;
        if (parsed.kind == Kind::xl_frame) {
            lines_.report().passed_over_xl();
            is_log_ = true;
        } else if (parsed.kind == Kind::loss) {
            lines_.report().recorded_loss(lines_.place(), trim(line));
        } else if (parsed.kind == Kind::damaged || (parsed.kind == Kind::other && is_log_)) {
            lines_.damaged(parsed.flaw != nullptr ? parsed.flaw : "the line holds no frame");
        }
        if (!is_log_ && (parsed.kind == Kind::other || parsed.kind == Kind::damaged))
            title_size_ += line.size() + 1;
        if (!is_log_ && title_size_ > longest_title)
            fail_as_unknown_format(lines_.name());
    }

    Lines lines_;
    CandumpShortcut shortcut_;
    UsualLengths lengths_;
    RelativeClock clock_;
    std::string colourless_;
    std::string_view bus_;
    std::size_t title_size_ = 0;
    bool is_log_ = false;
    bool looked_ahead_ = false;
};

} // namespace

std::unique_ptr<FrameSource> candump_reader(Lines lines) {
    return std::make_unique<CandumpReader>(std::move(lines));
}

} // namespace canvolt
