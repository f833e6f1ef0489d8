#pragma once

#include "canvolt/commission/rack/rack.hpp"
#include "canvolt/protocol/device_info.hpp"

namespace canvolt {

/// A device that a search has found, and where.
struct Sighting {
    DeviceInfo device;
    /// An index into `RackBus::sites`. The rack file's own bit rate and identifiers are site 0.
    std::size_t site = 0;
};

/// Which device belongs in which slot, as indexes into the sightings.
struct Matching {
    /// For each slot; absent if no device belongs there.
    std::vector<std::optional<std::size_t>> occupants;
    /// The devices that belong in no slot.
    std::vector<std::size_t> extras;
};

/// Whether an unfinished run has left this device on its way to this slot.
using IsUnderWay = std::function<bool(const RackSlot&, const DeviceInfo&)>;

/// Matches devices to slots by serial, and by address where the slot has no serial or the device states none.
/// A device is matched wherever it is now, so it may still have to move.
Matching match_slots(const Rack& rack, std::span<const Sighting> found, const IsUnderWay& is_under_way = {});

/// Whether new modules of this family can only be connected one at a time, since they all have one address.
bool comes_one_at_a_time(const Family& family);
/// Whether the device is at the address that its family has from the factory.
bool is_fresh(const DeviceInfo& device, const Family& family);
/// Whether the slot's serial is the device's label or its board's serial.
bool has_serial_of(const DeviceInfo& device, const RackSlot& slot);

} // namespace canvolt
