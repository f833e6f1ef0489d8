#include "canvolt/family/sech/sech.hpp"

namespace canvolt::sech {
namespace {

struct Judged {
    const Message* message = nullptr;
    Evidence evidence = Evidence::none;
};

Judged judge_data_request(const Frame& frame) {
    const bool sensible = within(u16le(0)(frame), 1, 0x1F) && u16le(2)(frame) <= 1000;
    return {automatic_bit(frame) != 0 ? &set_automatic : &get_data, evidence_if(sensible, Evidence::fair)};
}

Judged judge_status(const Frame& frame, std::uint64_t previous) {
    if (frame.data[1] != 0)
        return {};
    if (frame.data[0] > 0x0F || u16le(2)(frame) > 2500 || filled_with(frame, 2, 6, 0))
        return {&status};
    if (frame.data[7] == static_cast<std::uint8_t>(u8(7).in(previous) + 1))
        return {&status, Evidence::strong};
    // The counter may be frozen. Two temperatures set the frame apart from any four small numbers.
    const bool has_temperatures =
        frame.data[4] != 0 && frame.data[5] != 0 && within(i8(4)(frame) - i8(5)(frame), 0, 40);
    return {&status, evidence_if(has_temperatures, Evidence::fair, Evidence::weak)};
}

Judged judge_cell_summary(const Frame& frame) {
    const auto highest = u16le(0)(frame);
    const bool sensible = highest <= full_scale_counts && within(u16le(4)(frame), u16le(2)(frame), highest) &&
                          within(frame.data[6], 1, cell_count) && within(frame.data[7], 1, cell_count);
    return {&cell_summary, evidence_if(sensible, highest > 0 ? Evidence::strong : Evidence::weak)};
}

Judged judge_details(const Frame& frame) {
    // A few scattered bits are also what every inverter battery's alarm frame looks like.
    const auto word = payload_word(frame);
    return {&details,
            evidence_if(word != 0 && (word & ~details.signals.begin()->flag_mask) == 0, Evidence::weak)};
}

Judged judge_cells(const Frame& frame, std::uint64_t previous) {
    const auto part = frame.data[0];
    if (part >= cells.size() || frame.data[1] != cell_norm)
        return {};
    const auto* message = cells[part];
    if (std::max({u16le(2)(frame), u16le(4)(frame), u16le(6)(frame)}) > full_scale_counts)
        return {message};
    // Others count their units from 1 to 4 in byte 0.
    if (within(part, 1, 4))
        return {message, Evidence::weak};
    if (part == (u8(0).in(previous) + 1) % std::ssize(cells))
        return {message, Evidence::strong};
    return {message, filled_with(frame, 2, 8, 0) ? Evidence::weak : Evidence::fair};
}

const Command* command_of(const Frame& frame) {
    const auto* found = std::ranges::find(commands, frame.data[1], &Command::code);
    return found == commands.end() ? nullptr : *found;
}

Judged judge_service_request(const Frame& frame) {
    if (frame.data[0] != command_type)
        return {};
    const auto* command = command_of(frame);
    if (command == nullptr)
        return {&unknown_command};
    return {&command->request,
            evidence_if(filled_with(frame, signals_end(command->request, 2), 8, 0), Evidence::strong)};
}

Judged judge_service_reply(const Frame& frame, Address from) {
    if (frame.data[0] == error_type)
        return {&error_reply, evidence_if(filled_with(frame, 2, 7, 0) && frame.data[7] != 0, Evidence::strong)};
    const auto* command = frame.data[0] == command_type ? command_of(frame) : nullptr;
    if (command == nullptr)
        return {};
    const bool sensible = command == &get_id        ? u16le(2)(frame) == id_byte(from)
                          : command == &get_version ? frame.data[6] == 'R' || frame.data[6] == 'D'
                                                    : filled_with(frame, 3, 8, 0);
    return {&command->reply, evidence_if(sensible, Evidence::strong)};
}

Judged judge(Protocol protocol, Address address, const Frame& frame, std::uint64_t previous) {
    switch (protocol) {
    case Protocol::data_request:
        return judge_data_request(frame);
    case Protocol::status:
        return judge_status(frame, previous);
    case Protocol::cell_summary:
        return judge_cell_summary(frame);
    case Protocol::details:
        return judge_details(frame);
    case Protocol::cells:
        return judge_cells(frame, previous);
    case Protocol::service_request:
        return judge_service_request(frame);
    case Protocol::service_reply:
        return judge_service_reply(frame, address);
    }
    return {};
}

} // namespace

bool Sech::uses(CanId id) const {
    if (!identifiers_.contain(id))
        return false;
    const auto protocol = identifiers_.protocol_of(id);
    const auto address = identifiers_.address_of(id);
    if (address.first != 0 && address.second != 0)
        return protocol <= Protocol::cells || protocol >= Protocol::service_request;
    return protocol == Protocol::service_request ? address.second == 0
                                                 : protocol == Protocol::service_reply && address == unassigned;
}

Match Sech::examine(const Frame& frame, std::uint64_t previous) const {
    const auto protocol = identifiers_.protocol_of(frame.id);
    if (frame.length != (protocol == Protocol::data_request ? get_data.length.most : status.length.most))
        return {};
    const auto address = identifiers_.address_of(frame.id);
    const auto [message, evidence] = judge(protocol, address, frame, previous);
    if (protocol == Protocol::service_request && address.second == 0)
        return {message, {}, evidence, 0x100};
    return {message, address, evidence, id_byte(address)};
}

} // namespace canvolt::sech
