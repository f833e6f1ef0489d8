#include "canvolt/family/sech/sech.hpp"

namespace canvolt::sech {
namespace {

struct Judged {
    const Message* message = nullptr;
    Weight weight = Evidence::none;
};

// In the status message's steps of 0.1 V.
/// Cells are measured from here up, unless that parameter was changed.
constexpr std::int64_t measuring_from = 300;
/// All 48 cells at the top of their converter's range, and a little more.
constexpr std::int64_t highest_voltage = 2500;
constexpr Bits voltage_bits = u16le(2);
constexpr Bits alarm_bits = bits(0, 2, 2);
constexpr Bits live_count_bits = u8(7);

/// One more than any module's ID.
constexpr std::uint16_t broadcast_sender = 0x100;

/// The document promises broadcasts only for service requests, so canvolt sends no other. Another controller
/// may broadcast a data request.
bool is_broadcast(Protocol protocol, Address to) {
    return to.second == 0 && (protocol == Protocol::service_request || protocol == Protocol::data_request);
}

/// Whether a cell's voltage is about a 48th of the module's.
bool fits_module(std::int64_t cell, const Frame& status_frame) {
    const auto expected = voltage_bits(status_frame) * full_scale_counts / (50 * cell_count);
    return std::abs(cell - expected) <= expected / 4 + full_scale_counts / 50;
}

Judged judge_data_request(const Frame& frame) {
    const bool sensible = within(u16le(0)(frame), 1, 0x1F) && u16le(2)(frame) <= 1000;
    return {automatic_bit(frame) != 0 ? &set_automatic : &get_data, evidence_if(sensible, Evidence::fair)};
}

Weight weigh_status(const Frame& frame) {
    if (u16le(0)(frame) > 0x0F)
        return impossible(whole_frame, "it has a state bit that no document lists",
                          frame.data[1] != 0 ? Evidence::against : Evidence::none);
    const auto hottest = i8(4)(frame);
    const auto coldest = i8(5)(frame);
    SuspectValues suspects;
    suspects.add_if(voltage_bits(frame) > highest_voltage, voltage_bits,
                    "its voltage is beyond what 48 cells can have");
    suspects.add_if(coldest > hottest, bytes(4, 2), "its lowest temperature is above its highest");
    if (suspects)
        return {Evidence::none, suspects};
    if (filled_with(frame, 0, 7, 0))
        return evidence_if(payload_word(frame) != 0, Evidence::weak);
    const bool is_charged = voltage_bits(frame) >= measuring_from;
    const bool measures = measuring_bit(frame) != 0;
    // The code is that of the last error, so it may outlast the flag.
    const bool has_code = frame.data[6] != 0;
    const bool has_alarm = alarm_bits(frame) != 0;
    const auto signs =
        raised(Evidence::weak, {measures && is_charged, has_code && has_alarm,
                                coldest != 0 && hottest - coldest <= 15 && within(hottest, -40, 90)});
    const bool contradicts_itself = measures != is_charged && (!has_alarm || measures);
    return contradicts_itself ? Evidence::weak : std::min(signs, Evidence::strong);
}

/// Of the three cell voltages from byte `first` on.
SuspectValues cells_beyond_range(const Frame& frame, unsigned first) {
    SuspectValues suspects;
    for (const auto place : {u16le(first), u16le(first + 2), u16le(first + 4)})
        suspects.add_if(place(frame) > full_scale_counts, place, "a cell is beyond its converter's range");
    return suspects;
}

Weight weigh_cell_summary(const Frame& frame) {
    const auto highest = u16le(0)(frame);
    const auto lowest = u16le(2)(frame);
    auto suspects = cells_beyond_range(frame, 0);
    if (!suspects)
        suspects.add_if(!within(u16le(4)(frame), lowest, highest), bytes(0, 6),
                        "its lowest, mean and highest cell are out of order");
    if (suspects)
        return {Evidence::none, suspects};
    if (!within(frame.data[6], 1, cell_count) || !within(frame.data[7], 1, cell_count))
        return Evidence::none;
    if (highest == 0)
        return Evidence::weak;
    return raised(Evidence::fair,
                  {highest - lowest <= highest / 8,
                   highest > lowest && frame.data[6] != frame.data[7] && 2 * u16le(4)(frame) > highest});
}

Weight weigh_details(const Frame& frame) {
    // A few scattered bits are also what every inverter battery's alarm frame looks like. The first word is
    // reserved, and the document allows it any value.
    const auto word = payload_word(frame);
    const auto unlisted = (word & ~details.signals.begin()->flag_mask) >> 16;
    const bool is_sensible = u16le(0)(frame) == 0 ? std::popcount(unlisted) <= 1 : word >> 16 == 0;
    return evidence_if(word != 0 && is_sensible, Evidence::weak);
}

Judged judge_cells(const Frame& frame, std::uint64_t previous) {
    const auto part = frame.data[0];
    if (part >= cells.size())
        return {};
    const auto* message = cells[part];
    const auto [lowest, highest] = std::minmax({u16le(2)(frame), u16le(4)(frame), u16le(6)(frame)});
    const bool counts = part == (u8(0).in(previous) + 1) % std::ssize(cells);
    if (frame.data[1] != cell_norm)
        return {message,
                impossible(whole_frame, "its Norm is a scale that no document lists",
                           counts && lowest > 0 && highest - lowest <= highest / 4 ? Evidence::weak
                                                                                   : Evidence::against)};
    if (highest > full_scale_counts)
        return {message, {evidence_if(counts, Evidence::weak), cells_beyond_range(frame, 2)}};
    // Another family's BMS also sends on 46A to 47C, with its number from 1 to 4 in byte 0.
    if (within(part, 1, 4) || highest == 0)
        return {message, Evidence::weak};
    return {message, raised(Evidence::weak, {counts, highest - lowest <= highest / 4,
                                             counts && highest - lowest <= highest / 16})};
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
        return {&status, weigh_status(frame)};
    case Protocol::cell_summary:
        return {&cell_summary, weigh_cell_summary(frame)};
    case Protocol::details:
        return {&details, weigh_details(frame)};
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
    return is_broadcast(protocol, address) || (protocol == Protocol::service_reply && address == unassigned);
}

Match Sech::examine(const Frame& frame, std::uint64_t previous) const {
    const auto protocol = identifiers_.protocol_of(frame.id);
    if (frame.length != (protocol == Protocol::data_request ? get_data.length.most : status.length.most))
        return {};
    const auto address = identifiers_.address_of(frame.id);
    const auto [message, weight] = judge(protocol, address, frame, previous);
    if (is_broadcast(protocol, address))
        return {message, {}, weight.evidence, broadcast_sender};
    return {message, address, weight, id_byte(address)};
}

Agreement Sech::compare(const Frame& frame, const Match& match, const Recent& recent) const {
    const auto* last_status = recent.on(identifiers_.of(Protocol::status, match.device));
    if (!last_status || match.message->role != Role::report)
        return Agreement::unknown;
    const auto protocol = identifiers_.protocol_of(frame.id);
    if (protocol == Protocol::status)
        return frame.data[7] == static_cast<std::uint8_t>(last_status->data[7] + 1) ? Agreement::agrees
                                                                                    : Agreement::unknown;
    if (protocol == Protocol::details && payload_word(frame) >> 16 != 0)
        return alarm_bits(*last_status) != 0 ? Agreement::agrees : Agreement::disagrees;
    if (measuring_bit(*last_status) == 0 || (protocol != Protocol::cell_summary && protocol != Protocol::cells))
        return Agreement::unknown;
    // Of three cells, one or two may be dead.
    const auto cell = protocol == Protocol::cells
                          ? std::max({u16le(2)(frame), u16le(4)(frame), u16le(6)(frame)})
                          : u16le(4)(frame);
    if (!fits_module(cell, *last_status))
        return Agreement::disagrees;
    return match.evidence >= Evidence::fair ? Agreement::agrees : Agreement::unknown;
}

bool Sech::can_follow(const Message& message, std::uint64_t earlier, std::uint64_t later) const {
    if (&message != &status)
        return true;
    // A frame or two may be lost. A frozen count stands still, but then the voltage does not leap.
    constexpr std::int64_t largest_frozen_step = 50;
    const auto step = static_cast<std::uint8_t>(live_count_bits.in(later)-live_count_bits.in(earlier));
    return step == 1 || (step <= 3 && stays_within(i8(4), earlier, later, largest_temperature_step) &&
                         (step > 0 || stays_within(voltage_bits, earlier, later, largest_frozen_step)));
}

} // namespace canvolt::sech
