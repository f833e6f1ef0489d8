#pragma once

// Requests to the kernel's routing socket, which knows the links and the gateways between them.

#include <algorithm>
#include <cstdint>
#include <cstring>
#include <string>
#include <string_view>
#include <vector>

namespace canvolt::netlink {

/// The payloads of the kernel's answers; none if it refuses. With `all` it lists every object of the type.
std::vector<std::string> ask(std::uint16_t type, bool all, std::string_view question);

/// Changes an object. Returns false, with `errno` set, if the kernel refuses.
[[nodiscard]] bool change(std::uint16_t type, std::string_view request);

/// One attribute with its header and padding. Attributes nest: `payload` can be a list of them.
std::string make_attribute(std::uint16_t type, std::string_view payload);
/// The payload of one attribute in a list of them; empty if it is absent.
std::string_view attribute(std::string_view attributes, std::uint16_t type);

template <typename Value>
std::string_view bytes_of(const Value& value) {
    return {reinterpret_cast<const char*>(&value), sizeof value};
}

/// What `bytes` lack is zero, since the kernel's structures grow from release to release.
template <typename Value>
Value value_of(std::string_view bytes) {
    Value value{};
    if (!bytes.empty())
        std::memcpy(&value, bytes.data(), std::min(bytes.size(), sizeof value));
    return value;
}

/// The attributes that follow a payload's fixed part.
template <typename Fixed>
std::string_view attributes_after(std::string_view payload) {
    return payload.substr(std::min(sizeof(Fixed), payload.size()));
}

} // namespace canvolt::netlink
