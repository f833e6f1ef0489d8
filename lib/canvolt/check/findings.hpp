#pragma once

#include "canvolt/check/criteria.hpp"
#include "canvolt/pack/pack.hpp"

#include <set>

namespace canvolt {

/// Collects the findings about devices, and what the verdict leaves open. Each kind of trouble is kept once for
/// each device, as it was first seen.
class Findings {
public:
    /// Null if the device has a finding of this `kind` already. Otherwise valid until the next call.
    Finding* add(const Place& place, std::string_view kind, std::string_view check, std::string reason,
                 Time time);
    [[nodiscard]] bool has(const Place& place, std::string_view kind) const;
    /// In the order in which they were found.
    void append_those_of(const Place& place, std::vector<Finding>& all) const;
    /// Hands over each finding that was added since the last call.
    void for_each_new(const std::function<void(Finding&)>& take);

    /// `what` completes "the verdict does not cover", and is followed by the devices' names.
    void add_not_seen(const std::string& what, const Device& device) { not_seen_[what].insert(device); }
    /// One phrase for each `what`.
    [[nodiscard]] std::vector<std::string> not_seen() const;

private:
    std::map<Place, std::vector<std::pair<std::string, Finding>>> by_place_;
    /// The place and the index of each new finding.
    std::vector<std::pair<Place, std::size_t>> new_;
    std::map<std::string, std::set<Device>> not_seen_;
};

inline Place place_of(const Record& record) {
    return {record.bus, record.device};
}

/// Something for each of a pack's devices or a device's slots, by the index that `Pack::Update` gives.
template <typename Item>
inline Item& grown_to(std::vector<Item>& items, std::size_t index) {
    if (index >= items.size()) [[unlikely]]
        items.resize(index + 1);
    return items[index];
}

/// The slots whose records an audit needs. Most need few, and this keeps the rest from costing them time.
class SlotChoice {
public:
    /// A slot with new keys is always included, so that the audit can choose.
    [[nodiscard]] bool includes(const Pack::Update& update) const {
        return update.has_new_keys || chosen_[update.slot_number] != 0;
    }
    void choose(const Pack::Update& update, bool is_needed) {
        grown_to(chosen_, update.slot_number) = is_needed ? 1 : 0;
    }

private:
    std::vector<std::uint8_t> chosen_;
};

/// Whether it is a module of a BMS.
inline bool is_bms_module(const Pack& pack, const Device& device) {
    return device.address.parts == 2 && pack.families().named(device.family).traits().nested;
}

/// The BMS or the string that a module belongs to.
inline Place parent_of(const Place& module) {
    return {module.first, {module.second.family, Address{module.second.address.first}}};
}

} // namespace canvolt
