#pragma once

#include "canvolt/check/criteria.hpp"
#include "canvolt/pack/pack.hpp"

namespace canvolt {

/// Collects findings. Each kind of trouble is found once for each device, the first time.
class Findings {
public:
    /// Null if the device has a finding of this `kind` already. Otherwise valid until the next call.
    Finding* add(const Place& place, std::string_view kind, std::string_view check, std::string reason,
                 Time time);
    [[nodiscard]] bool has(const Place& place, std::string_view kind) const;
    /// In the order in which they were found.
    void append_those_of(const Place& place, std::vector<Finding>& all) const;

private:
    std::map<Place, std::vector<std::pair<std::string, Finding>>> by_place_;
};

inline Place place_of(const Record& record) {
    return {record.bus, record.device};
}

/// Something for each of a pack's devices or a device's parts, by the index that `Pack::Update` gives.
template <typename Item>
Item& grown_to(std::vector<Item>& items, std::size_t index) {
    if (index >= items.size())
        items.resize(index + 1);
    return items[index];
}

/// Whether it is a module of a BMS.
inline bool is_part(const Pack& pack, const Device& device) {
    return device.address.parts == 2 && pack.families().named(device.family).traits().nested;
}

inline Place whole_of(const Place& part) {
    return {part.first, {part.second.family, Address{part.second.address.first}}};
}

} // namespace canvolt
