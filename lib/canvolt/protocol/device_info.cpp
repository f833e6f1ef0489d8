#include "canvolt/protocol/device_info.hpp"

#include "canvolt/support/error.hpp"

#include <array>

namespace canvolt {

std::string_view to_string(DeviceInfo::State state) {
    constexpr std::array<std::string_view, 5> names{"ok", "unassigned", "bootloader", "duplicate", "lost"};
    return names.at(static_cast<std::size_t>(state));
}

void fail_as_not_ready(const DeviceInfo& device) {
    switch (device.state) {
    case DeviceInfo::State::unassigned:
        fail(Status::refused, "{} has no address yet, so it cannot be read or changed; give it one first",
             device.name());
    case DeviceInfo::State::bootloader:
        fail(Status::refused, "{} is in its bootloader; finish its flash, or start it with flash --leave",
             device.name());
    case DeviceInfo::State::duplicate:
        fail(Status::refused,
             "several devices share the address {}; connect one at a time, or tell them apart with set-id",
             device.name());
    default:
        fail(Status::no_answer, "{} is lost; check its cable", device.name());
    }
}

void fail_without_answer(const Device& device) {
    fail(Status::no_answer, "{} does not answer; check its power and cable, then run this again",
         to_string(device));
}

} // namespace canvolt
