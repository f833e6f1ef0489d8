#pragma once

#include "canvolt/record/device.hpp"

#include <cstdint>
#include <string>

namespace canvolt {

/// One physical device, as a scan lists it.
struct DeviceInfo {
    enum class State : std::uint8_t { ok, unassigned, bootloader, duplicate, lost };

    Device device;
    /// Empty where unknown.
    std::string serial{};
    std::string label{};
    std::string firmware{};
    State state = State::ok;
    std::string_view bus{};

    [[nodiscard]] Address address() const { return device.address; }
    [[nodiscard]] std::string name() const { return to_string(device); }
};

std::string_view to_string(DeviceInfo::State state);
/// Throws because the device cannot take commands in its state. The message says what to do about that.
[[noreturn]] void fail_as_not_ready(const DeviceInfo& device);

[[noreturn]] void fail_without_answer(const Device& device);

/// The most devices that any command keeps track of.
constexpr std::size_t most_devices = 2048;

} // namespace canvolt
