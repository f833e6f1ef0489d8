#include "canvolt/commission/rack/mismatches.hpp"

#include "canvolt/record/keys.hpp"

namespace canvolt {
namespace {

Finding missing_module(const RackSlot& slot, std::string_view advice) {
    const auto reason = slot.serial.empty()
                            ? text("there is no module for {}", to_string(slot.device))
                            : text("the module {} for {} is not there", slot.serial, to_string(slot.device));
    Finding finding{{}, slot.device, "missing", advice.empty() ? reason : text("{}; {}", reason, advice)};
    finding.serial = slot.serial;
    return finding;
}

Finding extra_device(const Rack& rack, const Matching& matching, const DeviceInfo& device) {
    std::size_t open_slots = 0;
    bool is_newcomer = false;
    for (std::size_t index = 0; index < rack.slots.size(); ++index) {
        const auto& slot = rack.slots[index];
        if (slot.device.family != device.device.family || matching.occupants[index])
            continue;
        open_slots += slot.serial.empty() ? 1U : 0U;
        is_newcomer = is_fresh(device, rack.family_of(slot));
    }
    const auto because = [&device](std::string_view why) {
        return finding_about(device, "extra", text("the device with {} {}", identity_of(device), why));
    };
    if (device.state == DeviceInfo::State::duplicate)
        return because("shares its address with another; connect one at a time");
    if (!is_newcomer || open_slots == 0)
        return because("is not in the rack");
    auto finding =
        because("is factory-fresh, and its slot is not known; give apply the serials with --serials");
    finding.is_usage_error = true;
    return finding;
}

/// One finding for each slot whose serial an earlier slot has too, where no two modules can share one.
std::vector<Finding> find_repeated_serials(const Rack& rack) {
    std::vector<Finding> findings;
    std::map<std::pair<std::string_view, std::string_view>, const RackSlot*> first_with;
    for (const auto& slot : rack.slots) {
        if (slot.serial.empty() || !rack.family_of(slot).traits().unique_serials)
            continue;
        const auto [first, is_new] = first_with.try_emplace({slot.device.family, slot.serial}, &slot);
        if (is_new)
            continue;
        findings.push_back({{},
                            slot.device,
                            "repeated_serial",
                            text("{} was scanned or listed twice, for {} and for {}", slot.serial,
                                 to_string(first->second->device), to_string(slot.device))});
        findings.back().serial = slot.serial;
    }
    return findings;
}

} // namespace

std::string identity_of(const DeviceInfo& device) {
    std::vector<std::string> parts;
    if (!device.label.empty())
        parts.push_back("label " + device.label);
    if (!device.serial.empty())
        parts.push_back("serial " + device.serial);
    return parts.empty() ? "no serial" : join(parts, " and ");
}

Finding finding_about(const DeviceInfo& device, std::string_view check, std::string reason) {
    Finding finding{device.bus, device.device, check, std::move(reason)};
    finding.serial = device.serial;
    if (!device.label.empty())
        finding.details.add_text(Key{keys::label}, device.label);
    return finding;
}

Finding wrong_module(const RackSlot& slot, const DeviceInfo& device) {
    auto finding = finding_about(device, "serial",
                                 text("{} should be the module {}, and this one has {}", to_string(slot.device),
                                      slot.serial, identity_of(device)));
    finding.details.add_text("limit", slot.serial);
    return finding;
}

std::vector<Finding> find_missing_and_extra(const Rack& rack, std::span<const Sighting> found,
                                            const Matching& matching, std::string_view advice) {
    if (found.empty() && advice.empty())
        advice = "no device was found at all, so check the power, the wiring, the termination and the bit rate";
    auto findings = find_repeated_serials(rack);
    const auto repeated = findings.size();
    auto extras = matching.extras;
    for (std::size_t index = 0; index < rack.slots.size(); ++index) {
        const auto& slot = rack.slots[index];
        if (matching.occupants[index] ||
            std::ranges::count(std::span{findings}.first(repeated), slot.device, &Finding::device) > 0)
            continue;
        const auto impostor = std::ranges::find(extras, slot.device,
                                                [&](std::size_t extra) { return found[extra].device.device; });
        if (impostor == extras.end() || slot.serial.empty()) {
            findings.push_back(missing_module(slot, advice));
        } else {
            findings.push_back(wrong_module(slot, found[*impostor].device));
            extras.erase(impostor);
        }
    }
    for (const auto extra : extras)
        findings.push_back(extra_device(rack, matching, found[extra].device));
    return findings;
}

Finding wrong_address(const RackSlot& slot, const DeviceInfo& device) {
    auto finding =
        finding_about(device, "address",
                      text("the module with {} belongs at {}", identity_of(device), to_string(slot.device)));
    finding.details.add_text("value", device.name()).add_text("limit", to_string(slot.device));
    return finding;
}

Finding wrong_bitrate(const DeviceInfo& device, Bitrate found, Bitrate wanted) {
    auto finding =
        finding_about(device, "bitrate", text("it runs at {}, not {}", to_string(found), to_string(wanted)));
    finding.details.add_text("value", to_string(found)).add_text("limit", to_string(wanted));
    return finding;
}

} // namespace canvolt
