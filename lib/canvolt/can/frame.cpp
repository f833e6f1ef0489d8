#include "canvolt/can/frame.hpp"

#include "canvolt/support/error.hpp"

#include <algorithm>
#include <mutex>

namespace canvolt {

namespace {

std::mutex guard;
std::array<std::string, most_buses> bus_names;

} // namespace

Frame::Frame(CanId identifier, std::initializer_list<std::uint8_t> payload)
    : id{identifier}, length{static_cast<std::uint8_t>(payload.size())} {
    std::ranges::copy(payload, data.begin());
}

bool Frame::same_content(const Frame& other) const {
    return id == other.id && type == other.type && length == other.length &&
           std::ranges::equal(bytes(), other.bytes());
}

Duration wire_time(const Frame& frame, Bitrate rate) {
    return Duration{wire_bits(frame) * 1'000'000 / rate.bits_per_second};
}

void forget_bus_names() {
    const std::scoped_lock lock{guard};
    bus_names.fill({});
}

std::string_view bus_name(std::string_view name) {
    if (name.empty())
        return {};
    const std::scoped_lock lock{guard};
    for (auto& known : bus_names) {
        if (known.empty())
            known = name;
        if (known == name)
            return known;
    }
    fail(Status::io, "the input names more than {} buses, which is the limit", most_buses);
}

} // namespace canvolt
