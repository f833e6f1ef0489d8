#include "canvolt/record/device.hpp"

#include "canvolt/support/text.hpp"

namespace canvolt {

std::string to_string(Address address) {
    if (address.is_everyone())
        return {};
    return address.parts == 1 ? text("{}", address.first) : text("{}.{}", address.first, address.second);
}

std::string to_string(const Device& device) {
    if (device.address.is_everyone())
        return std::string{device.family};
    return text("{}:{}", device.family, to_string(device.address));
}

} // namespace canvolt
