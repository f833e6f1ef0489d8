#pragma once

#include "canvolt/commission/rack/rack_bus.hpp"

namespace canvolt {

/// "label M12530P08360D0101, serial 015E20440700", or as much of that as is known.
std::string identity_of(const DeviceInfo& device);

/// A finding about a device that is there, with its serial and label.
Finding finding_about(const DeviceInfo& device, std::string_view check, std::string reason);

/// The finding for a device that is where the slot's module should be, and is another one.
Finding wrong_module(const RackSlot& slot, const DeviceInfo& device);

/// One finding for each repeated serial, each empty slot and each extra device. `advice` ends the reason of a
/// missing module.
std::vector<Finding> find_missing_and_extra(const Rack& rack, std::span<const Sighting> found,
                                            const Matching& matching, std::string_view advice);

Finding wrong_address(const RackSlot& slot, const DeviceInfo& device);
Finding wrong_bitrate(const DeviceInfo& device, Bitrate found, Bitrate wanted);

} // namespace canvolt
