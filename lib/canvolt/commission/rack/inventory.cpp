#include "canvolt/commission/rack/inventory.hpp"

#include "canvolt/commission/flash/version_check.hpp"
#include "canvolt/commission/rack/mismatches.hpp"
#include "canvolt/commission/readdress.hpp"

#include <filesystem>

namespace canvolt {
namespace {

bool hides_its_label(const DeviceInfo& device) {
    return device.state == DeviceInfo::State::unassigned || device.state == DeviceInfo::State::duplicate;
}

Finding wrong_firmware(const DeviceInfo& device, const ModuleGroup& group) {
    auto finding = finding_about(
        device, "firmware",
        device.firmware.empty() ? "it did not state its firmware"
                                : text("its firmware is {}, not {}, and {}", device.firmware, group.firmware,
                                       group.family->can(Operation::flash) ? "the rack file names no image"
                                                                           : "it cannot be flashed over CAN"));
    finding.details.add_text("value", device.firmware).add_text("limit", group.firmware);
    return finding;
}

} // namespace

Inventory::Inventory(RackBus& bus, const Rack& rack, const ApplyOptions& options)
    : bus_{bus}, rack_{rack}, options_{options} {
    options_.on_step("looking for the modules");
    found_ = bus_.survey();
    for (const auto* family : rack_.families()) {
        if (family->can(Operation::flash))
            recall_unfinished_flashes(*family);
        match();
        if (family->can(Operation::set_id) && !comes_one_at_a_time(*family))
            read_hidden_labels(*family);
    }
    match();
}

std::size_t Inventory::index_of(const RackSlot& slot) const {
    return static_cast<std::size_t>(&slot - rack_.slots.data());
}

Sighting* Inventory::occupant(const RackSlot& slot) {
    const auto index = matching_.occupants.at(index_of(slot));
    return index ? &found_.at(*index) : nullptr;
}

void Inventory::add(const RackSlot& slot, Sighting newcomer) {
    matching_.occupants.at(index_of(slot)) = found_.size();
    found_.push_back(std::move(newcomer));
}

std::vector<DeviceInfo> Inventory::devices() const {
    std::vector<DeviceInfo> devices;
    std::ranges::transform(found_, std::back_inserter(devices), &Sighting::device);
    return devices;
}

std::vector<DeviceInfo> Inventory::devices_at(std::size_t site) const {
    std::vector<DeviceInfo> devices;
    for (const auto& sighting : found_) {
        if (sighting.site == site)
            devices.push_back(sighting.device);
    }
    return devices;
}

std::array<Assignment, 1> Inventory::journal_key(const RackSlot& slot) const {
    return {Assignment{{&rack_.family_of(slot)}, slot.device.address}};
}

Journal Inventory::journal_for(std::span<const Assignment> key) const {
    const std::filesystem::path of_this_bus{bus_.session().state_file("apply")};
    return {of_this_bus.parent_path().string(), of_this_bus.filename().string(), key};
}

/// An Ioxus module gets its group and its number one after the other, so a run can end between the two.
bool Inventory::is_under_way(const RackSlot& slot, const DeviceInfo& device) const {
    const auto& family = rack_.family_of(slot);
    if (!comes_one_at_a_time(family) || is_fresh(device, family) || device.device == slot.device)
        return false;
    const auto key = journal_key(slot);
    return std::ranges::any_of(journal_for(key).load(), [&](const Journal::Row& row) {
        return row.serial == device.serial && (row.at == device.address() || row.heading == device.address());
    });
}

void Inventory::move(const RackSlot& slot, Address to, const OnChange& report) {
    auto& [device, site] = *occupant(slot);
    auto& view = bus_.go_to(site);
    const std::array plan{
        Assignment{{&view.pack.families().named(device.device.family), device.address(), device.serial}, to}};
    const auto key = journal_key(slot);
    readdress_among(view.scanner, devices_at(site), plan, journal_for(key), report);
    device.device.address = to;
}

void Inventory::match() {
    matching_ = match_slots(rack_, found_, [this](const RackSlot& slot, const DeviceInfo& device) {
        return is_under_way(slot, device);
    });
}

void Inventory::revise(std::size_t site, const std::function<void(std::vector<DeviceInfo>&)>& fill_in) {
    auto devices = devices_at(site);
    fill_in(devices);
    for (auto revised = devices.begin(); auto& sighting : found_) {
        if (sighting.site == site)
            sighting.device = *revised++;
    }
}

void Inventory::recall_unfinished_flashes(const Family& family) {
    for (const auto& [device, site] : found_) {
        if (device.device.family != family.name() || device.state != DeviceInfo::State::bootloader)
            continue;
        const auto& flasher = bus_.go_to(site).scanner.client_of(family.name()).flasher();
        FlashRequest request;
        request.journal = bus_.session().state_file("flash");
        revise(site, [&](std::vector<DeviceInfo>& all) { flasher.recall_unfinished(all, request); });
        return;
    }
}

/// A kill can leave a module with the address that it was lent. Where its serial is not stated, the next run
/// goes by that address, so it must be the module's own slot or no slot at all.
void Inventory::read_hidden_labels(const Family& family) {
    bool is_needed = std::ranges::any_of(matching_.extras, [&](std::size_t extra) {
        return found_[extra].device.device.family == family.name();
    });
    bool has_open_slot = false;
    std::optional<Address> to_lend;
    for (const auto& slot : rack_.slots) {
        if (&rack_.family_of(slot) != &family)
            continue;
        const auto* module = occupant(slot);
        const bool is_hidden = module != nullptr && hides_its_label(module->device);
        is_needed = is_needed || (is_hidden && !rack_.group_of(slot).firmware.empty()) ||
                    (module != nullptr && !slot.serial.empty() && !has_serial_of(module->device, slot));
        has_open_slot = has_open_slot || (slot.serial.empty() && module == nullptr);
        if (slot.serial.empty() && is_hidden)
            to_lend = slot.device.address;
    }
    const auto is_free = [&](Address address) {
        return std::ranges::count(devices(), Device{family.name(), address}, &DeviceInfo::device) == 0;
    };
    to_lend = to_lend && is_free(*to_lend) ? to_lend : std::nullopt;
    for (unsigned number = family.traits().address.begin()->most; has_open_slot && !to_lend && number > 0;
         --number) {
        if (is_free(Address{number}) && rack_.slot_at({family.name(), Address{number}}) == nullptr)
            to_lend = Address{number};
    }
    if (!is_needed || (has_open_slot && !to_lend))
        return;

    options_.on_step("reading the labels");
    for (std::size_t site = 0; site < bus_.sites().size(); ++site) {
        if (!devices_at(site).empty())
            read_hidden_labels_at(site, family, to_lend);
    }
}

void Inventory::read_hidden_labels_at(std::size_t site, const Family& family, std::optional<Address> to_lend) {
    auto& addressing = bus_.go_to(site).scanner.client_of(family.name()).addressing();
    revise(site, [&](std::vector<DeviceInfo>& all) {
        try {
            addressing.read_hidden_labels(all, to_lend);
        } catch (const Interrupted&) {
            throw;
        } catch (const Error& error) {
            if (error.status() != Status::refused)
                throw;
            // With 16 modules no address is free. The one too many is then listed by its board's serial.
            bus_.session().notify(error.what());
        }
    });
}

bool Inventory::is_unseen_in_dry_run(const DeviceInfo& device) const {
    return bus_.session().dry_run() && hides_its_label(device);
}

std::vector<Finding> Inventory::mismatches_of(const RackSlot& slot, const Sighting& module) const {
    using State = DeviceInfo::State;
    const auto& [device, site] = module;
    const auto& group = rack_.group_of(slot);
    const auto& family = *group.family;
    if (device.state == State::lost)
        return {finding_about(device, "lost", "its BMS lost it")};
    if (device.state == State::duplicate && (!family.traits().unique_serials || !family.can(Operation::set_id)))
        return {
            finding_about(device, "duplicate", "several devices share this address; connect one at a time")};
    if (device.state == State::bootloader && group.image_file.empty())
        return {finding_about(device, "bootloader",
                              "it is in its bootloader, and the rack file names no image to finish it with")};

    std::vector<Finding> findings;
    // A bootloader tells neither serial nor version. The check at the end does compare them.
    if (device.state != State::bootloader) {
        if (!slot.serial.empty() && !has_serial_of(device, slot))
            findings.push_back(wrong_module(slot, device));
        const bool can_be_flashed = !group.image_file.empty() && !device.firmware.empty();
        if (!group.firmware.empty() && !is_version(device.firmware, group.firmware) && !can_be_flashed &&
            !is_unseen_in_dry_run(device))
            findings.push_back(wrong_firmware(device, group));
    }
    if (device.device != slot.device && !family.can(Operation::set_id))
        findings.push_back(wrong_address(slot, device));
    const auto rate = bus_.sites()[site].rate;
    if (rate != bus_.sites().front().rate && !family.can(Operation::set_baud))
        findings.push_back(wrong_bitrate(device, *rate, *bus_.sites().front().rate));
    return findings;
}

std::vector<Finding> Inventory::missing() const {
    return find_missing_and_extra(rack_, found_, matching_, bus_.left_out_because());
}

std::vector<Finding> Inventory::mismatches() const {
    auto findings = missing();
    for (const auto* family : rack_.families()) {
        const auto is_missing = [family](const Finding& finding) {
            return finding.device.family == family->name() && finding.check == "missing";
        };
        if (comes_one_at_a_time(*family))
            std::erase_if(findings, is_missing);
        // A dry run cannot read the label of a fresh module, so it can only count them.
        const auto is_unread = [&](const Finding& finding) {
            return finding.check == "extra" && std::ranges::any_of(found_, [&](const Sighting& one) {
                       return one.device.device == finding.device &&
                              one.device.device.family == family->name() && is_unseen_in_dry_run(one.device);
                   });
        };
        const auto is_sought = [&](const Finding& one) {
            return is_missing(one) && family->is_label(one.serial);
        };
        if (std::ranges::count_if(findings, is_unread) == std::ranges::count_if(findings, is_sought))
            std::erase_if(findings, [&](const Finding& one) { return is_unread(one) || is_sought(one); });
    }
    for (std::size_t index = 0; index < rack_.slots.size(); ++index) {
        if (const auto occupant = matching_.occupants[index])
            std::ranges::move(mismatches_of(rack_.slots[index], found_[*occupant]),
                              std::back_inserter(findings));
    }
    return findings;
}

} // namespace canvolt
