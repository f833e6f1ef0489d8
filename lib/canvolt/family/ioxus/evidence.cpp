#include "canvolt/family/ioxus/ioxus.hpp"

namespace canvolt::ioxus {
namespace {

Evidence weigh_reply(const Message& reply, const Frame& frame) {
    if (&reply == &identity)
        return frame.data[3] == 0 ? Evidence::weak
                                  : evidence_if(filled_with(frame, 4, 8, 0), Evidence::strong, Evidence::fair);
    if (&reply == &settings) {
        const bool sensible = level_in(frame.data[3]) <= 2 && within(rating_byte(frame), 0x10, 0x80);
        if (filled_with(frame, 5, 8, 0))
            return evidence_if(sensible, Evidence::strong, Evidence::weak);
        return evidence_if(sensible && rating_for(rating_byte(frame)) != nullptr, Evidence::fair);
    }
    if (std::min(highest_count(reply, frame, false), highest_count(reply, frame, true)) > largest_count)
        return Evidence::none;
    if (filled_with(frame, 2, 8, 0))
        return Evidence::weak;
    if (&reply == &status && !(within(bits(4, 4, 4)(frame), 1, 6) && within(i8(5)(frame), -11, 110)))
        return Evidence::fair;
    return Evidence::strong;
}

Evidence weigh_command(const Command& command, const Frame& frame) {
    if (!filled_with(frame, signals_end(command.message, 2), 8, 0))
        return Evidence::none;
    const bool has_password = &command == &set_unlock_level && level_for_password(u16le(2)(frame)) > 0;
    return has_password ? Evidence::proof : Evidence::strong;
}

} // namespace

std::int64_t highest_count(const Message& reply, const Frame& frame, bool big_endian) {
    const auto at = [&](unsigned byte) { return big_endian ? u16be(byte)(frame) : u16le(byte)(frame); };
    if (&reply == &settings || &reply == &identity)
        return 0;
    return std::max({at(2), &reply == &status ? 0 : at(4), at(6)});
}

bool Ioxus::uses(CanId id) const {
    if (id.extended)
        return false;
    if (type_of(id) == Type::reply)
        return within(data_id_of(id), 1, replies.size());
    return data_id_of(id) == 0 && (type_of(id) == Type::request || type_of(id) == Type::configuration);
}

Match Ioxus::examine(const Frame& frame, std::uint64_t /*previous*/) const {
    const unsigned group = group_of(frame.id);
    const unsigned module = frame.data[0];
    if (module == 0 || frame.length < from_host.least)
        return {};
    const auto sender = static_cast<std::uint16_t>(group << 8 | module);
    const auto device = module == whole_group ? Address{} : Address{group, module};

    if (type_of(frame.id) == Type::reply) {
        const auto& reply = replies[data_id_of(frame.id) - 1];
        if (module == whole_group || frame.data[1] != reply.echo(group))
            return {};
        return match_if_length_fits(reply.message, frame, device, sender,
                                    [&] { return weigh_reply(*reply.message, frame); });
    }
    for (const auto* command : commands) {
        if (command->code == frame.data[1] && command->type == type_of(frame.id))
            return {&command->message, device, weigh_command(*command, frame), sender};
    }
    return {};
}

} // namespace canvolt::ioxus
