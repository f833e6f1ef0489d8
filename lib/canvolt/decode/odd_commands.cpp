#include "canvolt/decode/odd_commands.hpp"

#include "canvolt/can/frame_text.hpp"
#include "canvolt/support/text.hpp"

namespace canvolt {

OddCommands::OddCommands(const Families& families, Bus& bus) : session_{bus, {}} {
    for (const auto& family : families.all())
        clients_.push_back(family->client(session_));
}

std::string OddCommands::describe(const Frame& frame) const {
    const auto can_read = [&frame](const auto& client) {
        return client->family().recognise(frame).evidence != Evidence::none;
    };
    for (const auto& client : clients_) {
        const auto reaction = client->reaction_to(frame);
        if (reaction && !reaction->changing_use.empty() && std::ranges::none_of(clients_, can_read))
            return text("{} uses {} for {}", to_string(Device{client->family().name(), reaction->device}),
                        to_string(frame.id), reaction->changing_use);
    }
    return {};
}

} // namespace canvolt
