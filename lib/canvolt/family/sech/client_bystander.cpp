// What a module makes of frames that may be meant for someone else.

#include "canvolt/family/sech/client.hpp"

namespace canvolt::sech {
namespace {

std::vector<Frame> data_frames(Identifiers identifiers, Address from, std::int64_t wanted) {
    std::vector<Frame> frames;
    for (const auto protocol : data_protocols) {
        if ((wanted & data_bit(protocol)) == 0)
            continue;
        auto frame = any_frame_on(identifiers.of(protocol, from));
        if (protocol != Protocol::cells)
            frames.push_back(frame);
        for (std::uint8_t part = 0; protocol == Protocol::cells && part < cells.size(); ++part) {
            frame.data[0] = part;
            frame.data[1] = cell_norm;
            frames.push_back(frame);
        }
    }
    return frames;
}

} // namespace

std::optional<SideEffect> SechClient::side_effect_of(const Frame& frame) const {
    if (!family().uses(frame.id))
        return std::nullopt;
    const auto to = identifiers_.address_of(frame.id);
    const auto protocol = identifiers_.protocol_of(frame.id);
    // The document does not say that a module checks the length, or the bits that it leaves out.
    if (protocol == Protocol::data_request)
        return SideEffect{to, automatic_bit(frame) != 0 ? "changes of its automatic sending" : "",
                          data_frames(identifiers_, to, frame.data[0])};
    // The document does not publish all commands, so every code but the two queries counts as one.
    if (protocol == Protocol::service_request && frame.data[0] == command_type &&
        frame.data[1] != get_id.code && frame.data[1] != get_version.code)
        return SideEffect{to.second == 0 ? Address{} : to, "its commands"};
    return std::nullopt;
}

PresenceProbe SechClient::presence_probe(Address device) const {
    // The details and cells messages do not count, since almost any 8 bytes can be read as one of them.
    const auto is_tx_id = [identifiers = identifiers_, device](CanId id) {
        const auto protocol = identifiers.protocol_of(id);
        return identifiers.contain(id) && device.covers(identifiers.address_of(id)) &&
               (protocol == Protocol::status || protocol == Protocol::cell_summary ||
                protocol == Protocol::service_reply);
    };
    if (!device.is_everyone())
        return {is_tx_id,
                {request(get_id, device), roll_call_by_data(device), request(get_id, {device.first, 0})}};
    return {is_tx_id, {request(get_id, unassigned)}, broadcast_delay * 255};
}

} // namespace canvolt::sech
