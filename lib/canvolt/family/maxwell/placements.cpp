#include "canvolt/family/maxwell/client.hpp"
#include "canvolt/family/maxwell/maxwell.hpp"
#include "canvolt/support/text.hpp"

namespace canvolt::maxwell {
namespace {

/// Both versions are sent last character first: 04 03 01 is firmware 1.34.
std::vector<std::uint8_t> spell_version(std::string_view typed) {
    if (typed.size() == 4 && typed[1] == '.')
        return {hex_value(typed[3]), hex_value(typed[2]), hex_value(typed[0])};
    // A hardware version that is not three letters is shown in hex.
    auto bytes = hex_to_bytes(typed).value_or(std::vector<std::uint8_t>(typed.begin(), typed.end()));
    std::ranges::reverse(bytes);
    return bytes;
}

BlankFrame blank_exchange(CanId id, std::uint8_t code, const Message& message) {
    BlankFrame blank{id, message};
    blank.frame = exchange_frame(id, code, message);
    return blank;
}

BlankFrame blank_request(CanId id, const Command& command) {
    auto blank = blank_exchange(id, command.code, command.request);
    if (&command == &restart || &command == &load_defaults)
        blank.put(key_bytes, restart_key).put(u8(6), 0);
    blank.allowed = {{"new_module", 0, last_module},
                     {"master_node", 0, largest_extended_node},
                     {"ucm_node", 0, largest_extended_node},
                     {"bitrate_bps", 125, 125},
                     {"bitrate_bps", 250, 250},
                     {"bitrate_bps", 500, 500},
                     {"peak_delta_limit_V", 0, 200},
                     {"reference_V", 0, 14'000}};
    // The factory's settings are more neutral than zero.
    blank.defaults = {{"master_node", "9"},
                      {"ucm_node", "10"},
                      {"bitrate_bps", "250000"},
                      {"peak_delta_limit_V", "3"},
                      {"kind", "warm"}};
    return blank;
}

} // namespace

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

std::vector<BlankFrame> Maxwell::blank_frames(Address address) const {
    const unsigned module = address.first;
    const auto& nodes = options_.nodes;
    std::vector<BlankFrame> all;
    for (unsigned index = 0; module != unassigned && index < cyclic_messages.size(); ++index)
        all.emplace_back(nodes.from_module(module, static_cast<Service>(index + 1)), *cyclic_messages[index])
            .swapped = options_.big_endian;
    for (const auto* command : commands)
        all.push_back(blank_request(nodes.to_module(module, command->service), *command));
    all.push_back(blank_exchange(nodes.to_module(module, Service::configuration), 0, unknown_command));
    if (address.is_everyone()) {
        all.emplace_back(blank_request(rescue_ids.at(nodes.extended ? 1 : 0), load_defaults)).implied = {
            "rescue", "true"};
        return all;
    }
    for (const auto* command : commands)
        all.emplace_back(
               blank_exchange(nodes.from_module(module, command->service), command->code, command->reply))
            .spell = spell_version;
    for (const auto service : {Service::configuration, Service::bootloader})
        all.push_back(blank_exchange(nodes.from_module(module, service), error_code, error_reply));
    all.emplace_back(nodes.from_module(module, Service::bootloader), heartbeat)
        .put(u8(0), heartbeat_code)
        .frame.length = heartbeat.length.least;
    return all;
}

} // namespace canvolt::maxwell
