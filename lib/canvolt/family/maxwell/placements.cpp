#include "canvolt/family/maxwell/maxwell.hpp"
#include "canvolt/support/text.hpp"

namespace canvolt::maxwell {

std::vector<Placement> Maxwell::placements(Address address, const Record& /*known*/) const {
    const Device device{name(), address};
    const unsigned module = address.first;
    const auto& nodes = options_.nodes;
    std::vector<Placement> all;
    for (unsigned index = 0; module != unassigned && index < cyclic_messages.size(); ++index)
        all.push_back({.device = device,
                       .id = nodes.from_module(module, static_cast<Service>(index + 1)),
                       .message = cyclic_messages[index],
                       .swapped = options_.big_endian});
    const auto add = [&all](const Device& whose, CanId id, std::uint8_t code, const Message& message) {
        all.push_back({whose, id, &message, u8(0), code, text("{}_", message.name)});
    };
    for (const auto* command : commands) {
        add({name(), {}}, nodes.to_module(broadcast, command->service), command->code, command->request);
        if (module != unassigned)
            add(device, nodes.to_module(module, command->service), command->code, command->request);
        add(device, nodes.from_module(module, command->service), command->code, command->reply);
    }
    add(device, nodes.from_module(module, Service::configuration), error_code, error_reply);
    add(device, nodes.from_module(module, Service::bootloader), heartbeat_code, heartbeat);
    return all;
}

} // namespace canvolt::maxwell
