#include "canvolt/commission/rack/matching.hpp"

#include "canvolt/support/text.hpp"

#include <algorithm>

namespace canvolt {
namespace {

class Matcher {
public:
    Matcher(const Rack& rack, std::span<const Sighting> found)
        : rack_{rack}, found_{found}, occupants_(rack.slots.size()), is_taken_(found.size()) {}

    /// Gives each empty slot the free device that fits it, if there is exactly one.
    void match(const IsUnderWay& fits) {
        for (std::size_t slot = 0; slot < occupants_.size(); ++slot) {
            if (occupants_[slot])
                continue;
            const auto candidates = free_devices(rack_.slots[slot], fits);
            if (candidates.size() == 1)
                take(slot, candidates.front());
        }
    }

    /// A fresh module goes into an empty slot where no other choice exists: there is only one such slot, or
    /// the modules come one at a time and in slot order.
    void match_fresh_modules() {
        for (std::size_t index = 0; index < occupants_.size(); ++index) {
            const auto& slot = rack_.slots[index];
            const auto& family = rack_.family_of(slot);
            if (occupants_[index])
                continue;
            const auto fresh = free_devices(slot, [&family](const RackSlot&, const DeviceInfo& device) {
                return is_fresh(device, family);
            });
            if (fresh.size() != 1)
                continue;
            const auto empty = empty_slots_of(family);
            const bool is_its_turn = comes_one_at_a_time(family) ? empty.front() == index : empty.size() == 1;
            if (is_its_turn && (slot.serial.empty() || has_serial_of(found_[fresh.front()].device, slot)))
                take(index, fresh.front());
        }
    }

    [[nodiscard]] Matching result() const {
        Matching matching{occupants_, {}};
        for (std::size_t index = 0; index < found_.size(); ++index) {
            if (!is_taken_[index] && !is_unlisted_part(found_[index].device.device))
                matching.extras.push_back(index);
        }
        return matching;
    }

private:
    void take(std::size_t slot, std::size_t device) {
        occupants_[slot] = device;
        is_taken_[device] = true;
    }

    [[nodiscard]] std::vector<std::size_t> free_devices(const RackSlot& slot, const IsUnderWay& fits) const {
        std::vector<std::size_t> indexes;
        for (std::size_t index = 0; index < found_.size(); ++index) {
            const auto& device = found_[index].device;
            if (!is_taken_[index] && device.device.family == slot.device.family && fits(slot, device))
                indexes.push_back(index);
        }
        return indexes;
    }

    [[nodiscard]] std::vector<std::size_t> empty_slots_of(const Family& family) const {
        std::vector<std::size_t> empty;
        for (std::size_t slot = 0; slot < occupants_.size(); ++slot) {
            if (!occupants_[slot] && &rack_.family_of(rack_.slots[slot]) == &family)
                empty.push_back(slot);
        }
        return empty;
    }

    /// A file that lists a BMS and none of its modules takes the modules as they are. One that lists only the
    /// modules takes their BMS as it is.
    [[nodiscard]] bool is_unlisted_part(const Device& device) const {
        if (rack_.slot_at(device) != nullptr)
            return false;
        const Device whole{device.family, Address{device.address.first}};
        const bool lists_parts = std::ranges::any_of(rack_.slots, [&](const RackSlot& slot) {
            return slot.device.family == whole.family && slot.device != whole &&
                   whole.address.covers(slot.device.address);
        });
        return device == whole ? lists_parts : !lists_parts && rack_.slot_at(whole) != nullptr;
    }

    const Rack& rack_;
    std::span<const Sighting> found_;
    std::vector<std::optional<std::size_t>> occupants_;
    std::vector<bool> is_taken_;
};

} // namespace

bool comes_one_at_a_time(const Family& family) {
    return family.traits().factory_address && !family.traits().unassigned;
}

bool is_fresh(const DeviceInfo& device, const Family& family) {
    return device.device.family == family.name() && family.traits().factory_address == device.address();
}

bool has_serial_of(const DeviceInfo& device, const RackSlot& slot) {
    return !slot.serial.empty() &&
           (equal_ignoring_case(slot.serial, device.serial) || equal_ignoring_case(slot.serial, device.label));
}

Matching match_slots(const Rack& rack, std::span<const Sighting> found, const IsUnderWay& is_under_way) {
    // The factory address can be a slot too. While other slots are empty, whoever is there may be a newcomer.
    const auto may_be_newcomer = [&rack](const RackSlot& slot, const DeviceInfo& device) {
        return comes_one_at_a_time(rack.family_of(slot)) && is_fresh(device, rack.family_of(slot));
    };
    Matcher matcher{rack, found};
    if (is_under_way)
        matcher.match(is_under_way);
    matcher.match([](const RackSlot& slot, const DeviceInfo& device) {
        return device.device == slot.device && has_serial_of(device, slot);
    });
    matcher.match([&](const RackSlot& slot, const DeviceInfo& device) {
        return has_serial_of(device, slot) && !may_be_newcomer(slot, device);
    });
    matcher.match([&](const RackSlot& slot, const DeviceInfo& device) {
        // A bootloader tells no serial, and a log may lack the answer that holds the label.
        const auto& stated = rack.family_of(slot).is_label(slot.serial) ? device.label : device.serial;
        return device.device == slot.device && (slot.serial.empty() || stated.empty()) &&
               !(is_under_way && may_be_newcomer(slot, device));
    });
    if (is_under_way)
        matcher.match_fresh_modules();
    return matcher.result();
}

} // namespace canvolt
