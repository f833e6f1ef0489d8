#include "canvolt/family/maxwell/bystander.hpp"

#include "canvolt/family/maxwell/client.hpp"

namespace canvolt::maxwell {
namespace {

void add_module_replies(const Nodes& nodes, unsigned module, const Frame& request,
                        std::vector<Frame>& replies) {
    replies.emplace_back(any_frame_on(nodes.from_module(module, service_of(request.id)))).data[0] =
        request.data[0];
    const bool starts_cyclic_messages = request.data[0] == set_interval.code && request.data[1] != 0;
    for (const auto service : {Service::status, Service::taps, Service::deltas}) {
        if (starts_cyclic_messages)
            replies.push_back(any_frame_on(nodes.from_module(module, service)));
    }
}

} // namespace

std::optional<SideEffect> module_side_effect(const Nodes& nodes, const Frame& frame) {
    if (is_rescue(frame.id) && frame.data[0] == load_defaults.code)
        return SideEffect{{}, "its reset to factory settings"};
    if (!nodes.is_master(frame.id) || service_of(frame.id) < Service::bootloader)
        return std::nullopt;
    const auto* command = command_for(frame.data[0], service_of(frame.id));
    if (command == nullptr)
        return std::nullopt;

    // The document does not say that a module checks byte 7, and a wrong length only may be an error.
    const unsigned to = module_of(frame.id);
    SideEffect side_effect{to == broadcast ? Address{} : Address{to},
                           command->request.role == Role::command ? "its commands" : ""};
    for (unsigned module = to; module <= (to == broadcast ? last_module : to); ++module)
        add_module_replies(nodes, module, frame, side_effect.replies);
    return side_effect;
}

PresenceProbe module_presence_probe(const Nodes& nodes, Address device) {
    const auto ask_serial = [&nodes](unsigned module) -> Frame {
        return exchange_frame(nodes.to_module(module, Service::configuration), get_serial.code,
                              get_serial.request);
    };
    PresenceProbe signs{
        [nodes, device](CanId id) { return nodes.is_module(id) && device.covers(Address{module_of(id)}); }};
    if (!device.is_everyone())
        signs.questions.push_back(ask_serial(device.first));
    signs.questions.push_back(ask_serial(broadcast));
    return signs;
}

} // namespace canvolt::maxwell
