#pragma once

#include "canvolt/check/criteria.hpp"
#include "canvolt/firmware/image.hpp"

namespace canvolt {

/// One `[[modules]]` table: what is the same for several modules of one family.
struct ModuleGroup {
    const Family* family = nullptr;
    Settings settings{};
    /// The same values as the file spells them, for messages.
    std::map<std::string_view, std::string> typed_settings{};
    /// Empty where any version will do.
    std::string firmware{};
    /// The path of the firmware's image; empty if there is none.
    std::string image_file{};
    /// "rack.toml:9: ", to put before a message about the image.
    std::string image_origin{};
    Chip chip{};
    /// Empty until `load_images` has run.
    Image image{};
    std::vector<Limit> limits{};
    std::vector<std::string> ignored_alarms{};

    /// Those of `settings` that are of this kind.
    [[nodiscard]] Settings settings_of(SettingKind kind) const;
};

/// The place of one module in the rack.
struct RackSlot {
    Device device;
    /// An index into `Rack::groups`.
    std::size_t group = 0;
    /// A label or a board's serial; empty where any module will do.
    std::string serial{};
};

/// What should be on a bus. canvolt-rack(5) describes the file.
struct Rack {
    /// Absent where the link's rate will do.
    std::optional<Bitrate> bitrate{};
    std::vector<ModuleGroup> groups{};
    /// In slot order, which is the order of the file.
    std::vector<RackSlot> slots{};

    [[nodiscard]] const ModuleGroup& group_of(const RackSlot& slot) const { return groups.at(slot.group); }
    [[nodiscard]] const Family& family_of(const RackSlot& slot) const { return *group_of(slot).family; }
    /// The address of each slot.
    [[nodiscard]] std::vector<Device> devices() const;
    /// Each once, in the order of the file.
    [[nodiscard]] std::vector<const Family*> families() const;
    /// Null if the rack has no slot at this address.
    [[nodiscard]] const RackSlot* slot_at(const Device& device) const;
};

} // namespace canvolt
