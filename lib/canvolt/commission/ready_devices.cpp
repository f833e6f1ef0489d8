#include "canvolt/commission/ready_devices.hpp"

namespace canvolt {

std::vector<Found> choose_ready(std::vector<Found> everyone, const Selector& selector, const Session& session,
                                Found::State also_ready) {
    auto found = select(std::move(everyone), {&selector, 1});
    const auto is_part = [&selector](const Found& device) {
        return selector.family->traits().nested && selector.serial.empty() && selector.address.parts < 2 &&
               device.address().parts == 2;
    };
    std::erase_if(found, is_part);
    if (found.empty())
        fail_as_not_found(selector, session.bus().name());
    const auto is_unassigned = [](const Found& device) { return device.state == Found::State::unassigned; };
    if (selector.is_bare() && !std::ranges::all_of(found, is_unassigned)) {
        if (const auto count = std::erase_if(found, is_unassigned); count > 0)
            session.notify(text("passing over {} without an address", counted(count, "device")));
    }
    for (const auto& device : found) {
        if (device.state != Found::State::ok && device.state != also_ready)
            fail_as_not_ready(device);
    }
    if (!selector.is_bare() && found.size() > 1)
        fail(Status::refused, "{} is {} devices; name one as scan shows it", to_string(selector), found.size());
    return found;
}

std::vector<Found> find_ready(Survey& survey, const Selector& selector, Found::State also_ready) {
    return choose_ready(survey.search({&selector, 1}), selector, survey.session(), also_ready);
}

} // namespace canvolt
