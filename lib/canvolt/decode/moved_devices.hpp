#pragma once

#include "canvolt/protocol/family.hpp"

#include <set>

namespace canvolt {

/// Devices of one family that were configured to use other identifiers than the ones in use.
struct MovedDevices {
    /// The argument of `-f` that reads them.
    std::string option;
    std::set<Device> devices{};
    /// The identifiers on which they were heard.
    std::set<CanId> ids{};
    /// One of them has replied to a query, so `option` is also right for sending.
    bool has_replied = false;
};

/// Tests the family's guesses by decoding the frames under each of them. A result needs more evidence than a
/// device on its default identifiers does, because each guess is one more chance of an accident.
std::vector<MovedDevices> find_moved_devices(const Family& family, std::span<const Frame> frames);

/// One sentence, with the `-f` to use.
std::string to_string(const MovedDevices& moved);

} // namespace canvolt
