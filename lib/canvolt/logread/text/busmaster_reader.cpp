// BUSMASTER's log. Settings stand between asterisks, and a frame is one of:
//
//     09:30:00:0100 Rx 1 0x321 s 2 11 22                             time, direction, channel, ID, type, length
//     09:30:00:0100 1 0x18FEF100 0xFEF1 DATA 00 FF 6 Rx 8 11 ...     the same in its J1939 mode

#include "canvolt/logread/readers.hpp"
#include "canvolt/logread/text/line_format.hpp"
#include "canvolt/support/error.hpp"

#include <algorithm>

namespace canvolt {
namespace {

/// BUSMASTER writes four digits of tenths of a millisecond. SavvyCAN imitates it with milliseconds.
std::optional<Stamp> busmaster_stamp(std::string_view word) {
    auto stamp = std::ranges::count(word, ':') == 3 ? clock_stamp(word) : std::nullopt;
    if (stamp)
        count_fraction_in(1ms, *stamp);
    return stamp;
}

class BusmasterReader final : public LineFormat {
public:
    explicit BusmasterReader(Lines lines) : LineFormat{std::move(lines)} { timeline_.wrap_every(24h); }

private:
    Flaw parse(std::string_view line, Frame& frame) override {
        const auto first = take_word(line);
        if (first.starts_with("***"))
            return read_setting(lower(text("{}{}", first, line))), no_frame;
        places_.stamp = busmaster_stamp(first);
        if (!places_.stamp)
            return has_frames() || is_digit(first.front()) ? bad_time : no_frame;
        const auto second = take_word(line);
        return to_unsigned(second) ? parse_j1939(second, line, frame) : parse_can(second, line, frame);
    }

    Flaw parse_can(std::string_view direction, std::string_view words, Frame& frame) {
        const auto channel = take_word(words);
        const auto identifier = take_word(words);
        const auto type = take_word(words);
        if (const auto* flaw = read_route(direction, channel, frame))
            return flaw;
        if (is_one_of(type, {"err"}))
            return make_error(frame), nullptr;
        if (!is_one_of(type, {"s", "x", "sr", "xr", "s-fd", "x-fd"}))
            return no_whole_frame;
        frame.type = type.size() == 1 ? FrameType::data : type.size() == 2 ? FrameType::remote : FrameType::fd;
        return read_content(identifier, is_one_of(type.substr(0, 1), {"x"}), words, frame);
    }

    Flaw parse_j1939(std::string_view channel, std::string_view words, Frame& frame) {
        const auto identifier = take_word(words);
        for (int parts_of_identifier = 5; parts_of_identifier > 0; --parts_of_identifier)
            take_word(words);
        if (const auto* flaw = read_route(take_word(words), channel, frame))
            return flaw;
        if (auto rest = words; to_unsigned(take_word(rest)) > Frame::classic_size)
            return no_frame; // BUSMASTER assembled it from frames that have their own lines.
        return read_content(identifier, true, words, frame);
    }

    Flaw read_route(std::string_view direction, std::string_view channel, Frame& frame) {
        const auto number = to_unsigned(channel);
        if (!number || !is_one_of(direction, {"rx", "tx"}))
            return no_whole_frame;
        frame.direction = is_one_of(direction, {"tx"}) ? Direction::sent : Direction::received;
        frame.bus = channels_.name(*number);
        return nullptr;
    }

    /// In hexadecimal mode an identifier has its `0x`, so a log without its header still shows the base.
    Flaw read_content(std::string_view identifier, bool extended, std::string_view words, Frame& frame) {
        const int base =
            is_one_of(identifier.substr(0, 2), {"0x"}) ? 16 : lines_.options().base.value_or(base_);
        const auto* flaw = read_identifier(identifier, base, extended, frame);
        flaw = flaw != nullptr ? flaw : set_length(frame, to_unsigned(take_word(words)));
        return flaw != nullptr ? flaw : read_last_bytes(words, base, frame);
    }

    void read_setting(std::string_view line) {
        const auto setting = cut(line.substr(3), '*').before;
        constexpr std::string_view start_label = "start date and time";
        if (setting == "hex" || setting == "dec") {
            base_ = setting == "hex" ? 16 : 10;
            shapes_.forget();
        } else if (setting.starts_with(start_label)) {
            read_start(setting.substr(start_label.size()));
        } else if (setting == "system mode") {
            start_times(start_ - start_of_day_, start_of_day_, false);
        } else if (setting == "absolute mode" || setting == "relative mode") {
            start_times(start_, 0s, setting == "relative mode");
        } else if (setting == "protocol lin") {
            fail(Status::io, "{} is a log of LIN, not of CAN", lines_.name());
        }
    }

    /// `13:3:2024 9:30:0:25`, which ends in milliseconds.
    void read_start(std::string_view words) {
        const auto date = parse_date(words);
        take_word(words);
        const auto clock = busmaster_stamp(take_word(words));
        const auto start = time_of(date);
        start_of_day_ = start && clock ? clock->value : 0s;
        start_ = start && clock ? *start - date->clock.value + clock->value : Time{};
        start_times(start_ - start_of_day_, start_of_day_, false);
    }

    void start_times(Time origin, Duration near, bool gaps) {
        timeline_.start_at(origin, near);
        timeline_.count_gaps(gaps);
    }

    int base_ = 10;
    Time start_;
    Duration start_of_day_{};
};

} // namespace

bool marks_busmaster(std::string_view line) {
    return line.starts_with("***busmaster") ||
           (busmaster_stamp(take_word(line)) && is_one_of(take_word(line), {"rx", "tx"}) &&
            to_unsigned(take_word(line)));
}

std::unique_ptr<FrameSource> busmaster_reader(Lines lines) {
    return std::make_unique<BusmasterReader>(std::move(lines));
}

} // namespace canvolt
