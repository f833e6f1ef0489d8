#include "canvolt/can/frame_text.hpp"

#include "canvolt/support/digits.hpp"

#include <algorithm>

namespace canvolt {
namespace {

/// Removes the `_9` to `_F` that shows a length code above 8.
Flaw take_length_code(std::string_view& data, Frame& frame) {
    if (data.size() < 2 || data[data.size() - 2] != '_')
        return nullptr;
    frame.extra = hex_value(data.back());
    data.remove_suffix(2);
    return frame.extra > Frame::classic_size && frame.extra != not_hex ? nullptr : "bad length code";
}

Flaw parse_remote(std::string_view length, Frame& frame) {
    frame.type = FrameType::remote;
    if (length.empty())
        return nullptr;
    frame.length = hex_value(length.front());
    return length.size() == 1 && frame.length <= Frame::classic_size ? nullptr : "bad length of a remote frame";
}

Flaw parse_bytes(std::string_view data, std::size_t room, Frame& frame) {
    for (; !data.empty(); data.remove_prefix(2)) {
        if (data.front() == '.' && data.size() > 1)
            data.remove_prefix(1);
        if (hex_value(data[0]) == not_hex || (data.size() > 1 && hex_value(data[1]) == not_hex))
            return "the data is not hexadecimal";
        if (data.size() == 1)
            return "the data ends in half a byte";
        if (frame.length == room)
            return "too many data bytes";
        frame.data[frame.length++] = static_cast<std::uint8_t>(hex_value(data[0]) << 4 | hex_value(data[1]));
    }
    return nullptr;
}

Flaw parse_fd(std::string_view data, Frame& frame) {
    frame.type = FrameType::fd;
    if (data.empty() || (frame.extra = hex_value(data.front())) == not_hex)
        return "a CAN FD frame without its flags";
    return parse_bytes(data.substr(1), Frame::fd_size, frame);
}

} // namespace

char* put_frame(char* out, const Frame& frame) {
    if (frame.type == FrameType::error)
        out = put_hex(out, frame.id.value | Frame::error_flag, 8);
    else
        out = put_hex(out, frame.id.value, frame.id.extended ? 8 : 3);
    *out++ = '#';
    if (frame.type == FrameType::fd)
        out = put_hex(put(out, "#"), frame.extra, 1);
    if (frame.type == FrameType::remote)
        out = put_hex(put(out, "R"), frame.length, frame.length == 0 ? 0 : 1);
    for (const auto byte : frame.bytes())
        out = put_hex(out, byte, 2);
    if (frame.type != FrameType::fd && frame.extra != 0)
        out = put_hex(put(out, "_"), frame.extra, 1);
    return out;
}

std::string to_string(const Frame& frame) {
    std::array<char, frame_text_room> room{};
    return {room.data(), put_frame(room.data(), frame)};
}

std::string to_string(CanId id) {
    return text("{:0{}X}", id.value, id.extended ? 8 : 3);
}

Flaw parse_identifier(std::string_view digits, Frame& frame) {
    const auto value = digits.size() == 3 || digits.size() == 8 ? to_unsigned(digits, 16) : std::nullopt;
    if (!value)
        return "the identifier is not 3 or 8 hex digits";
    const bool error = (*value & Frame::error_flag) != 0;
    frame.type = error ? FrameType::error : FrameType::data;
    frame.id = {static_cast<std::uint32_t>(*value) & ~Frame::error_flag, digits.size() == 8};
    return frame.id.valid() ? nullptr : "the identifier is out of range";
}

Flaw parse_frame(std::string_view compact, Frame& frame) {
    const auto [identifier, after] = cut(compact, '#');
    if (const auto* flaw = after ? parse_identifier(identifier, frame) : "no frame")
        return flaw;
    frame.length = frame.extra = 0;
    std::fill_n(frame.data.begin(), Frame::classic_size, 0);

    auto data = *after;
    const bool error = frame.type == FrameType::error;
    if (!error && data.starts_with('#'))
        return parse_fd(data.substr(1), frame);
    if (const auto* flaw = take_length_code(data, frame))
        return flaw;
    const bool remote = !error && (data.starts_with('R') || data.starts_with('r'));
    if (const auto* flaw =
            remote ? parse_remote(data.substr(1), frame) : parse_bytes(data, Frame::classic_size, frame))
        return flaw;
    return frame.extra == 0 || frame.length == Frame::classic_size ? nullptr : "bad length code";
}

std::optional<Frame> to_frame(std::string_view compact) {
    Frame frame;
    return parse_frame(compact, frame) == nullptr ? std::optional{frame} : std::nullopt;
}

} // namespace canvolt
