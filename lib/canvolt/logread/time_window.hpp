#pragma once

#include "canvolt/can/frame.hpp"

#include <optional>

namespace canvolt {

/// `--from` and `--to`: from the first moment, up to but not including the second.
class TimeWindow {
public:
    /// Each takes a span from the first frame (`90s`, `+90`), a time as the log shows it, or a local date and
    /// time.
    void set_from(std::string_view typed) { from_ = parse(typed); }
    void set_to(std::string_view typed) { to_ = parse(typed); }

    [[nodiscard]] bool is_set() const { return from_ || to_; }

    /// It must see every frame, since spans count from the first.
    bool admits(const Frame& frame) { return admits(frame, frame.time); }
    /// For a live frame, whose time can jump: spans are measured by `steady`.
    bool admits(const Frame& frame, Time steady);
    /// Whether a frame after the window has been seen.
    [[nodiscard]] bool has_passed() const { return has_passed_; }

private:
    struct Moment {
        Duration value;
        bool is_span;
    };

    static Moment parse(std::string_view typed);
    [[nodiscard]] bool has_reached(Moment moment, Time time, Time steady) const;

    std::optional<Moment> from_;
    std::optional<Moment> to_;
    Time first_ = no_time;
    bool has_passed_ = false;
};

} // namespace canvolt
