#include "canvolt/commission/rack/rack.hpp"

#include <algorithm>

namespace canvolt {

Settings ModuleGroup::settings_of(SettingKind kind) const {
    Settings chosen;
    for (const auto& stored : family->traits().configuration) {
        if (stored.kind == kind && settings.contains(stored.key))
            chosen.emplace(stored.key, settings.at(stored.key));
    }
    return chosen;
}

std::vector<Device> Rack::devices() const {
    std::vector<Device> devices(slots.size());
    std::ranges::transform(slots, devices.begin(), &RackSlot::device);
    return devices;
}

std::vector<const Family*> Rack::families() const {
    std::vector<const Family*> families;
    for (const auto& group : groups) {
        if (std::ranges::count(families, group.family) == 0)
            families.push_back(group.family);
    }
    return families;
}

const RackSlot* Rack::slot_at(const Device& device) const {
    const auto found = std::ranges::find(slots, device, &RackSlot::device);
    return found == slots.end() ? nullptr : &*found;
}

} // namespace canvolt
