#include "canvolt/connect/replay/odd_commands.hpp"

#include "canvolt/can/frame_text.hpp"
#include "canvolt/support/text.hpp"

namespace canvolt {

OddCommands::OddCommands(const Families& families, Bus& bus) : session_{bus, {}} {
    for (const auto& family : families.all())
        clients_.push_back(family->client(session_));
    // Where `-f` has moved a family, a new module is still on the default identifiers.
    if (families.stated())
        defaults_ = make_families();
    for (const auto& family : defaults_)
        clients_.push_back(family->client(session_));
}

std::string OddCommands::describe(const Frame& frame) const {
    const auto can_read = [&frame](const auto& client) {
        const auto match = client->family().recognise(frame);
        return match.evidence != Evidence::none && match.message->role != Role::command;
    };
    for (const auto& client : clients_) {
        const auto side_effect = client->side_effect_of(frame);
        if (side_effect && !side_effect->changing_use.empty() && std::ranges::none_of(clients_, can_read))
            return text("{} uses {} for {}", to_string(Device{client->family().name(), side_effect->device}),
                        to_string(frame.id), side_effect->changing_use);
    }
    return {};
}

} // namespace canvolt
