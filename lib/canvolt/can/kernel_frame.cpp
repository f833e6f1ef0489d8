#include "canvolt/can/kernel_frame.hpp"

#include <algorithm>

namespace canvolt {

// `__res1` lies where a classic frame has `len8_dlc`, its length code above 8.

void from_kernel(const canfd_frame& raw, bool fd, Frame& frame) {
    const bool error = (raw.can_id & CAN_ERR_FLAG) != 0;
    const bool extended = error || (raw.can_id & CAN_EFF_FLAG) != 0;
    const bool remote = (raw.can_id & CAN_RTR_FLAG) != 0;
    frame.id = {raw.can_id & (extended ? CAN_EFF_MASK : CAN_SFF_MASK), extended};
    frame.type = error ? FrameType::error : fd ? FrameType::fd : remote ? FrameType::remote : FrameType::data;
    frame.length = std::min<std::uint8_t>(raw.len, frame.type == FrameType::fd ? CANFD_MAX_DLEN : CAN_MAX_DLEN);
    if (frame.type == FrameType::fd)
        frame.extra = raw.flags & 0xF;
    else
        frame.extra =
            frame.length == CAN_MAX_DLEN && raw.__res1 > CAN_MAX_DLEN && raw.__res1 <= 15 ? raw.__res1 : 0;
    std::fill_n(frame.data.begin(), Frame::classic_size, 0);
    std::copy_n(raw.data, frame.bytes().size(), frame.data.begin());
}

canfd_frame to_kernel(const Frame& frame) {
    canfd_frame raw{};
    raw.can_id = frame.id.flagged() | (frame.type == FrameType::remote ? CAN_RTR_FLAG : 0);
    raw.len = frame.length;
    (frame.type == FrameType::fd ? raw.flags : raw.__res1) = frame.extra;
    std::ranges::copy(frame.bytes(), raw.data);
    return raw;
}

} // namespace canvolt
