// What a module makes of frames that may be meant for someone else.

#include "canvolt/family/ioxus/client.hpp"

namespace canvolt::ioxus {

std::optional<SideEffect> IoxusClient::side_effect_of(const Frame& frame) const {
    // The document's own examples are short of 8 bytes, so a module may not check the length.
    if (frame.id.extended || data_id_of(frame.id) != 0 || frame.data[0] == 0)
        return std::nullopt;
    const auto is_called = [&](const Command* command) {
        return command->code == frame.data[1] && command->type == type_of(frame.id);
    };
    if (std::ranges::none_of(commands, is_called))
        return std::nullopt;

    const unsigned group = group_of(frame.id);
    SideEffect side_effect{{group, frame.data[0]}};
    if (type_of(frame.id) == Type::configuration)
        side_effect.changing_use = "configuration commands";
    for (const auto& reply : replies) {
        if (!is_called(reply.asked_by))
            continue;
        auto& sent = side_effect.replies.emplace_back(any_frame_on(make_id(reply.data_id, group, Type::reply)));
        sent.data[0] = frame.data[0];
        sent.data[1] = reply.echo(group);
    }
    return side_effect;
}

PresenceProbe IoxusClient::presence_probe(Address device) const {
    // A group's modules share their identifiers, so any of them counts.
    return {[device](CanId id) { return type_of(id) == Type::reply && group_of(id) == device.first; },
            {request(get_identity, device)}};
}

} // namespace canvolt::ioxus
