#include "canvolt/family/ioxus/ioxus.hpp"

namespace canvolt::ioxus {
namespace {

Weight weigh_settings(const Frame& frame) {
    const bool is_padded = filled_with(frame, 5, 8, 0) && level_in(frame.data[3]) <= 2;
    if (rating_for(rating_byte(frame)) == nullptr)
        return impossible(rating_byte, "its scale code is one that no document lists",
                          evidence_if(is_padded, Evidence::fair));
    return is_padded ? Evidence::strong : evidence_if(level_in(frame.data[3]) <= 2, Evidence::fair);
}

Evidence weigh_status(const Frame& frame, bool big_endian) {
    const auto tap = bits(4, 4, 4)(frame);
    if (filled_with(frame, 2, 8, 0) || bits(4, 2, 2)(frame) != 0)
        return Evidence::weak;
    const auto total = (big_endian ? u16be(2) : u16le(2))(frame);
    const auto step = (big_endian ? u16be(6) : u16le(6))(frame);
    // The largest of six steps is about a sixth of the whole in a sound module, and never far below.
    const bool is_balanced = step > 0 && within(total, 4 * step, 7 * step);
    const bool is_possible = within(total, step, 7 * step + 10) && i8(5)(frame) != 0;
    return raised(Evidence::weak,
                  {frame.data[1] >> 4 != 0, tap > 0 && (is_possible || is_balanced), is_balanced});
}

Evidence weigh_voltages(const Message& reply, const Frame& frame, bool big_endian) {
    if (&reply == &status)
        return weigh_status(frame, big_endian);
    if (filled_with(frame, 2, 8, 0))
        return Evidence::weak;
    const auto at = [&](unsigned byte) { return (big_endian ? u16be(byte) : u16le(byte))(frame); };
    return raised(Evidence::fair, {at(2) > 0 && at(2) < at(4) && at(4) < at(6)});
}

SuspectValues find_suspects(const Message& reply, const Frame& frame, bool big_endian) {
    SuspectValues suspects;
    for (const auto& signal : reply.signals) {
        if (signal.kind == Signal::Kind::counts)
            suspects.add_if((big_endian ? signal.place.swapped() : signal.place)(frame) > largest_count,
                            signal.place, "a count is beyond its converter's range");
    }
    if (&reply == &status) {
        suspects.add_if(bits(4, 4, 4)(frame) > 6, u8(4), "a module has six taps");
        suspects.add_if(!within(i8(5)(frame), coldest, hottest), i8(5),
                        "the sensor's range is from -11 to 110 °C");
    }
    return suspects;
}

Weight weigh_reply(const Message& reply, const Frame& frame, bool big_endian) {
    if (&reply == &identity)
        return frame.data[3] == 0 ? Evidence::weak
                                  : evidence_if(filled_with(frame, 4, 8, 0), Evidence::strong, Evidence::fair);
    if (&reply == &settings)
        return weigh_settings(frame);
    auto suspects = find_suspects(reply, frame, big_endian);
    if (!suspects)
        return weigh_voltages(reply, frame, big_endian);
    // The byte order is an assumption, so a module that makes sense in the other one is still a module.
    const auto swapped =
        evidence_if(!find_suspects(reply, frame, !big_endian), weigh_voltages(reply, frame, !big_endian));
    // In the wrong order, even a count that is in range is wrong.
    for (const auto& signal : reply.signals)
        suspects.add_if(swapped >= Evidence::strong && signal.kind == Signal::Kind::counts, signal.place,
                        suspects.why);
    return {swapped, suspects};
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
        // The document shows no echo of a command in a status that is broadcast.
        const bool is_broadcast = reply.message == &status && frame.data[1] == group;
        if (module == whole_group || (frame.data[1] != reply.echo(group) && !is_broadcast))
            return {};
        return match_if_length_fits(reply.message, frame, device, sender,
                                    [&] { return weigh_reply(*reply.message, frame, options_.big_endian); });
    }
    for (const auto* command : commands) {
        if (command->code == frame.data[1] && command->type == type_of(frame.id))
            return {&command->message, device, weigh_command(*command, frame), sender};
    }
    return {};
}

/// A module sends its upper taps right after its lower ones. An empty module's upper taps show nothing else.
Agreement Ioxus::compare(const Frame& frame, const Match& match, const Recent& recent) const {
    if (match.message != &upper_taps)
        return Agreement::unknown;
    const auto* lower = recent.on(make_id(data_id_of(frame.id) - 1, group_of(frame.id), Type::reply));
    return lower != nullptr && lower->data[0] == frame.data[0] ? Agreement::agrees : Agreement::unknown;
}

bool Ioxus::can_follow(const Message& message, std::uint64_t earlier, std::uint64_t later) const {
    // Either value can jump alone: the temperature with a loose thermistor, and the voltage under a load step.
    // A loose sensor also jumps to an end of its range.
    const auto is_clamped = [](std::uint64_t word) {
        return !within(i8(5).in(word), coldest + 1, hottest - 1);
    };
    return &message != &status || is_clamped(earlier) || is_clamped(later) ||
           stays_within(i8(5), earlier, later, largest_temperature_step) ||
           is_steady(options_.big_endian ? u16be(2) : u16le(2), earlier, later);
}

} // namespace canvolt::ioxus
