#pragma once

// Which devices a limit or a count is about. `check` and `wait` share these rules.

#include "canvolt/check/findings.hpp"
#include "canvolt/support/text.hpp"

#include <algorithm>
#include <map>
#include <set>

namespace canvolt {

/// Whether the key is about modules in series, such as `string_voltage_V`.
inline bool is_on_string(std::string_view key) {
    return lower(key).starts_with("string_");
}

/// Whether `worst` is at the end of its sensor's range, so that the real value may be beyond the limit.
inline bool is_clamped(const Traits& traits, const Limit& limit, Decimal worst) {
    return std::ranges::any_of(traits.clamps, [&](const Clamp& clamp) {
        const auto end = limit.is_maximum ? clamp.ceiling : clamp.floor;
        return end && equal_ignoring_case(clamp.key, limit.key) && std::is_eq(compare(worst, {*end}));
    });
}

/// A BMS counts by its modules, and what a DBC describes is no module unless its signals have roles.
inline std::uint64_t count_modules(const Pack& pack, std::span<const DeviceInfo> devices) {
    return static_cast<std::uint64_t>(std::ranges::count_if(devices, [&](const DeviceInfo& device) {
        const auto& traits = pack.families().named(device.device.family).traits();
        return device.state != DeviceInfo::State::lost && (!traits.declared || traits.is_declared_module) &&
               std::ranges::none_of(devices, [&](const DeviceInfo& part) {
                   return part.bus == device.bus && part.device.family == device.device.family &&
                          part.device != device.device && device.address().covers(part.address());
               });
    }));
}

/// Which devices a limit is for. Those that have its key show what kind of device the user means.
class Audience {
public:
    explicit Audience(const Families& families) : families_{families} {}

    void add_device_with_key(const Device& device) { depths_[device.family].insert(device.address.parts); }

    [[nodiscard]] bool includes(const Device& device) const {
        // A BMS and its modules have different keys, so a key that one of them has spares the other.
        if (const auto own = depths_.find(device.family); own != depths_.end())
            return own->second.contains(device.address.parts);
        // The same goes for a DBC's devices and the others. Among the built-in families, all must have it.
        const auto is_built_in = [this](std::string_view family) {
            return !families_.named(family).traits().declared;
        };
        return depths_.empty() ||
               (is_built_in(device.family) &&
                std::ranges::any_of(depths_, [&](const auto& other) { return is_built_in(other.first); }));
    }

private:
    const Families& families_;
    /// By family: the number of address parts of its devices that have the key.
    std::map<std::string_view, std::set<unsigned>> depths_;
};

} // namespace canvolt
