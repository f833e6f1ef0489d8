#include "canvolt/logread/reader_parts.hpp"

#include "canvolt/can/error_frame.hpp"
#include "canvolt/logread/binary_log.hpp"

#include <algorithm>

namespace canvolt {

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

Flaw set_length(Frame& frame, std::optional<std::uint64_t> count) {
    if (!count || *count > (frame.type == FrameType::remote ? Frame::classic_size : Frame::fd_size))
        return "bad length";
    frame.length = static_cast<std::uint8_t>(*count);
    frame.type = *count > Frame::classic_size ? FrameType::fd : frame.type;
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
