#include "canvolt/logread/text/line_format.hpp"

#include "canvolt/support/text.hpp"

#include <algorithm>

namespace canvolt {

void BaseEvidence::see_identifier(std::string_view digits) {
    const auto as_hex = to_unsigned(digits, 16);
    const auto as_decimal = to_unsigned(digits);
    if (!as_decimal) {
        for_hex_ += as_hex || to_number(digits) ? 1 : 0;
        return;
    }
    // 849 must be decimal: as hexadecimal it would not fit 11 bits.
    const auto largest =
        *as_decimal <= CanId::largest_standard ? CanId::largest_standard : CanId::largest_extended;
    if (digits.size() > 8 || (as_hex > largest && digits.front() != '0'))
        ++for_decimal_;
    else if (digits.size() > 1 && digits.front() == '0')
        ++for_hex_;
}

void BaseEvidence::see_byte(std::string_view digits, bool is_padded) {
    base_matters_ = base_matters_ || to_unsigned(digits) > 9;
    if (!to_unsigned(digits))
        for_hex_ += to_unsigned(digits, 16) || to_number(digits) ? 1 : 0;
    else if (digits.size() == 3 || (digits.size() == 1 && is_padded))
        ++for_decimal_;
    else if (digits.size() > 3 || (digits.size() == 2 && digits.front() == '0'))
        ++for_hex_;
}

std::optional<int> BaseEvidence::base() const {
    if (for_hex_ == for_decimal_)
        return std::nullopt;
    return for_hex_ > for_decimal_ ? 16 : 10;
}

bool LineFormat::next(Frame& frame) {
    Duration stamp;
    if (const auto size = shapes_.read(lines_.buffered(), frame, stamp))
        lines_.consume_line(size);
    else if (!parse_next(frame, stamp))
        return false;
    frame.time = stamp == LineShapes::no_stamp ? no_time : timeline_.time_of(stamp);
    auto& longest = longest_plus_one_[slot_of(frame.id)];
    longest = std::max(longest, static_cast<std::uint8_t>(frame.length + 1));
    return true;
}

[[gnu::noinline]] bool LineFormat::parse_next(Frame& frame, Duration& stamp) {
    while (const auto line = lines_.next()) {
        if (trim(*line).empty())
            continue;
        frame = {};
        places_.clear();
        const auto* flaw = parse(*line, frame);
        if (flaw == nullptr) {
            if (has_frames_) // Learning a shape would only slow down a log of one line.
                shapes_.learn(*line, places_, frame);
            stamp = places_.stamp ? places_.stamp->value : LineShapes::no_stamp;
            return has_frames_ = true;
        }
        if (*flaw != '\0')
            lines_.damaged(lines_.was_complete() ? flaw : flaw_at_end(flaw));
    }
    at_end();
    if (!has_frames_)
        lines_.report().no_frame_in(lines_.name());
    return false;
}

Flaw LineFormat::read_identifier(std::string_view digits, int base, bool marked_extended, Frame& frame) {
    if (digits.starts_with("0x") || digits.starts_with("0X")) {
        digits.remove_prefix(2);
        base = 16;
    }
    const auto value = to_unsigned(digits, base);
    if (!value || *value > (CanId::extended_flag | CanId::largest_extended) ||
        (*value & ~std::uint64_t{CanId::extended_flag}) > CanId::largest_extended)
        return "bad identifier";
    frame.id = {static_cast<std::uint32_t>(*value) & CanId::largest_extended,
                marked_extended || *value > CanId::largest_standard};
    places_.id = base == 16 && *value == frame.id.value ? digits : "";
    return nullptr;
}

Flaw LineFormat::read_bytes(std::string_view& words, int base, Frame& frame) {
    for (std::size_t index = 0; index < frame.bytes().size(); ++index) {
        const auto digits = take_word(words);
        const auto byte = to_unsigned(digits, base);
        if (!byte || *byte > 0xFF || (base == 16 && digits.size() != 2))
            return "fewer data bytes than its length says";
        if (base == 10 && words.empty() && !lines_.was_complete())
            return cut_line;
        frame.data[index] = static_cast<std::uint8_t>(*byte);
        if (base == 16 && index < places_.bytes.size())
            places_.bytes[index] = digits.data();
    }
    return nullptr;
}

Flaw LineFormat::read_last_bytes(std::string_view& words, int base, Frame& frame) {
    if (const auto* flaw = read_bytes(words, base, frame))
        return flaw;
    auto rest = words;
    const auto next = take_word(rest);
    if (frame.type == FrameType::data && frame.extra != 0 && to_unsigned(next, base))
        return "more than 8 data bytes in a frame that is not CAN FD";
    if (next.empty() || !is_digit(next.front()))
        return nullptr;
    for (auto word = take_word(rest); !word.empty(); word = take_word(rest)) {
        if (is_one_of(word, {"rx", "tx"}))
            return joined_lines;
    }
    return nullptr;
}

int LineFormat::choose_base(const BaseEvidence& evidence) {
    const auto base = lines_.options().base ? lines_.options().base : evidence.base();
    if (!base)
        lines_.doubt("its numbers could be in either base, and are taken as hexadecimal; add ,base=hex or "
                     ",base=dec to the file's name");
    else if (base == 10 && !lines_.options().base)
        lines_.note("its numbers are taken as decimal; if they are not, add ,base=hex to the file's name");
    return base.value_or(16);
}

std::optional<Time> LineFormat::time_of(const std::optional<Date>& date) {
    if (date && date->may_be_day_first)
        lines_.note("its date is read with the month first");
    return date ? date->time(lines_.options().utc.value_or(false)) : std::nullopt;
}

bool LineFormat::has_usual_length(const Frame& frame) const {
    return longest_plus_one_[slot_of(frame.id)] == frame.length + 1;
}

void count_fraction_in(Duration unit, Stamp& stamp) {
    auto& [digits, each] = stamp.digits[1];
    if (each <= unit)
        return;
    stamp.value += static_cast<int>(to_unsigned(digits).value_or(0)) * (unit - each);
    each = unit;
}

bool is_one_of(std::string_view word, std::initializer_list<std::string_view> names) {
    return std::ranges::any_of(names,
                               [word](std::string_view name) { return equal_ignoring_case(word, name); });
}

} // namespace canvolt
