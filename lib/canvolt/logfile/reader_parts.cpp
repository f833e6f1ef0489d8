#include "canvolt/logfile/reader_parts.hpp"

#include "canvolt/can/error_frame.hpp"
#include "canvolt/logfile/binary_log.hpp"
#include "canvolt/support/text.hpp"

#include <algorithm>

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

void set_data(Frame& frame, std::string_view bytes) {
    const auto size = frame.bytes().size();
    if (size <= Frame::classic_size) {
        // One store, since the decoder loads them as one word.
        auto word = size == 0 ? 0 : number_at(bytes, 0, size);
        word = std::endian::native == std::endian::little ? word : __builtin_bswap64(word);
        std::memcpy(frame.data.data(), &word, sizeof word);
    } else {
        frame.data.fill(0);
        std::ranges::copy(bytes.substr(0, size), frame.data.begin());
    }
}

void make_error(Frame& frame) {
    auto error = bus_error_frame();
    error.time = frame.time;
    error.bus = frame.bus;
    frame = error;
}

} // namespace canvolt
