#pragma once

#include "canvolt/commission/plan_journal.hpp"
#include "canvolt/commission/rack/rack_bus.hpp"
#include "canvolt/protocol/flash_request.hpp"

namespace canvolt {

struct ApplyOptions {
    /// How long to wait for each thing that the user must do, such as connecting the next module.
    Duration patience = 2min;
    /// Where each flash saves its backup, and who hears of its progress.
    FlashRequest flashing{};
    /// Hears what is being done, in a few words.
    std::function<void(std::string_view)> on_step = [](std::string_view) {};
};

/// The devices that are there, and the slot that each belongs in. `apply` keeps it true while it moves them.
class Inventory {
public:
    /// Finds the devices and reads their labels. It may lend a module an address, and takes that back.
    Inventory(RackBus& bus, const Rack& rack, const ApplyOptions& options);

    [[nodiscard]] std::span<Sighting> found() { return found_; }
    [[nodiscard]] std::vector<DeviceInfo> devices() const;
    [[nodiscard]] std::vector<DeviceInfo> devices_at(std::size_t site) const;
    /// Null for an empty slot. It is valid until the next `add`.
    [[nodiscard]] Sighting* occupant(const RackSlot& slot);
    void add(const RackSlot& slot, Sighting newcomer);

    /// Everything that keeps the rack from being finished. Slots whose module is to be asked for do not count.
    [[nodiscard]] std::vector<Finding> mismatches() const;
    /// The same for one module and its slot.
    [[nodiscard]] std::vector<Finding> mismatches_of(const RackSlot& slot, const Sighting& module) const;
    [[nodiscard]] std::vector<Finding> missing() const;

    /// Gives one module an address. It is noted for the slot, so that a second run finds it on its way.
    void move(const RackSlot& slot, Address to, const OnChange& report);

private:
    [[nodiscard]] std::size_t index_of(const RackSlot& slot) const;
    [[nodiscard]] std::array<Assignment, 1> journal_key(const RackSlot& slot) const;
    [[nodiscard]] Journal journal_for(std::span<const Assignment> key) const;
    [[nodiscard]] bool is_under_way(const RackSlot& slot, const DeviceInfo& device) const;
    void match();
    void revise(std::size_t site, const std::function<void(std::vector<DeviceInfo>&)>& fill_in);
    void recall_unfinished_flashes(const Family& family);
    void read_hidden_labels(const Family& family);
    void read_hidden_labels_at(std::size_t site, const Family& family, std::optional<Address> to_lend);
    [[nodiscard]] bool is_unseen_in_dry_run(const DeviceInfo& device) const;

    RackBus& bus_;
    const Rack& rack_;
    const ApplyOptions& options_;
    std::vector<Sighting> found_;
    Matching matching_;
};

} // namespace canvolt
