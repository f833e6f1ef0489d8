#include "canvolt/logfile/reader_parts.hpp"

#include "canvolt/can/error_frame.hpp"
#include "canvolt/support/text.hpp"

namespace canvolt {

bool LineFormat::next(Frame& frame) {
    while (const auto line = lines_.next()) {
        if (trim(*line).empty())
            continue;
        frame = {};
        const auto* flaw = parse(trim(*line), frame);
        if (flaw == nullptr)
            return true;
        if (*flaw != '\0')
            lines_.damaged(lines_.was_complete() ? flaw : "the file is cut off within this line");
    }
    at_end();
    return false;
}

std::string_view channel_name(std::uint64_t index) {
    return bus_name("can" + std::to_string(index));
}

std::string_view channel_name_from_one(std::uint64_t number) {
    return channel_name(std::max<std::uint64_t>(number, 1) - 1);
}

Flaw set_identifier(Frame& frame, std::optional<std::uint64_t> value, bool extended) {
    if (!value || *value > (extended ? CanId::largest_extended : CanId::largest_standard))
        return "bad identifier";
    frame.id = {static_cast<std::uint32_t>(*value), extended};
    return nullptr;
}

Flaw set_length_code(Frame& frame, std::optional<std::uint64_t> code) {
    if (!code || *code >= fd_lengths.size())
        return "bad length code";
    frame.length = fd_lengths[*code];
    if (frame.type != FrameType::fd && *code > Frame::classic_size) {
        frame.length = Frame::classic_size;
        frame.extra = static_cast<std::uint8_t>(*code);
    }
    return nullptr;
}

Flaw take_data(std::string_view& words, Frame& frame, int base) {
    for (std::size_t index = 0; index < frame.bytes().size(); ++index) {
        const auto digits = take_word(words);
        const auto byte = to_unsigned(digits, base);
        if (!byte || *byte > 0xFF || (base == 16 && digits.size() != 2))
            return "fewer data bytes than its length says";
        frame.data[index] = static_cast<std::uint8_t>(*byte);
    }
    return nullptr;
}

void make_error(Frame& frame) {
    auto error = bus_error_frame();
    error.time = frame.time;
    error.bus = frame.bus;
    frame = error;
}

std::uint64_t number_at(std::string_view bytes, std::size_t offset, std::size_t size, bool big_endian) {
    std::uint64_t value = 0;
    for (std::size_t place = 0; place < size; ++place) {
        const auto index = offset + (big_endian ? place : size - 1 - place);
        value = value << 8 | (index < bytes.size() ? static_cast<std::uint8_t>(bytes[index]) : 0U);
    }
    return value;
}

Duration bounded_time(std::uint64_t count, std::uint64_t per_second) {
    constexpr std::uint64_t most_seconds = 30'000'000'000;
    const auto fraction = count % per_second;
    const auto micros = per_second <= 1'000'000'000'000 ? fraction * 1'000'000 / per_second
                                                        : fraction / (per_second / 1'000'000);
    return Duration{std::min(count / per_second, most_seconds) * 1'000'000 + micros};
}

} // namespace canvolt
