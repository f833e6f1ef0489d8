#include "canvolt/commission/ready_devices.hpp"

namespace canvolt {

std::vector<DeviceInfo> choose_ready(std::vector<DeviceInfo> everyone, const Selector& selector,
                                     const Session& session, DeviceInfo::State also_ready) {
    auto found = select(std::move(everyone), {&selector, 1});
    const auto is_part = [&selector](const DeviceInfo& device) {
        return selector.family->traits().nested && selector.serial.empty() && selector.address.parts < 2 &&
               device.address().parts == 2;
    };
    std::erase_if(found, is_part);
    if (found.empty())
        fail_as_not_found(selector, session.bus().name());
    const auto is_unassigned = [](const DeviceInfo& device) {
        return device.state == DeviceInfo::State::unassigned;
    };
    if (selector.is_bare() && !std::ranges::all_of(found, is_unassigned)) {
        if (const auto count = std::erase_if(found, is_unassigned); count > 0)
            session.notify(text("skipping {} without an address", counted(count, "device")));
    }
    for (const auto& device : found) {
        if (device.state != DeviceInfo::State::ok && device.state != also_ready)
            fail_as_not_ready(device);
    }
    if (!selector.is_bare() && found.size() > 1)
        fail(Status::refused, "{} is {} devices; name one as scan shows it", to_string(selector), found.size());
    return found;
}

std::vector<DeviceInfo> find_ready(Scanner& scanner, const Selector& selector, DeviceInfo::State also_ready) {
    return choose_ready(scanner.search({&selector, 1}), selector, scanner.session(), also_ready);
}

} // namespace canvolt
