#pragma once

#include "canvolt/family/registry.hpp"

namespace canvolt {

/// A DEVICE argument: `family:address`, `family@serial`, or a bare `family` for all of it. A DBC file's
/// device, `dbc:load`, is a bare family.
struct Selector {
    const Family* family = nullptr;
    Address address{};
    std::string serial{};

    [[nodiscard]] bool is_bare() const { return address.is_everyone() && serial.empty(); }
    /// Whether no second device can match it.
    [[nodiscard]] bool names_one_device() const {
        return !serial.empty() || address.parts == std::span{family->traits().address}.size();
    }
    /// By family and address alone. A nested address covers what is under it.
    [[nodiscard]] bool covers(const Device& device) const {
        return device.family == family->name() && address.covers(device.address);
    }
};

/// Throws a usage error, also for a family that `-f` has left out.
Selector parse_selector(std::string_view typed, const Families& families);
std::vector<Selector> parse_selectors(const std::vector<std::string>& typed, const Families& families);
std::string to_string(const Selector& selector);

/// Passes on a decoder's hints unless they are about a family that none of the selectors chooses.
Notify only_hints_about(std::vector<Selector> selectors, Notify notify);

} // namespace canvolt
