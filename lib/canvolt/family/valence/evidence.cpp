#include "canvolt/family/valence/valence.hpp"

#include "canvolt/support/text.hpp"

namespace canvolt::valence {
namespace {

constexpr std::int64_t highest_cell_mv = 5000;
/// A broken sense lead can show the voltage of two cells, but not more.
constexpr std::int64_t highest_reading_mv = 10'000;
constexpr auto cell_beyond_range = "a cell's voltage is beyond any that it can have";
constexpr Bits modules_online = u8(5);
constexpr Bits module_lost = bit(2, 0);

Weight weigh_status(const Frame& frame) {
    constexpr auto too_many = "it counts more modules than a BMS can have";
    SuspectValues suspects;
    suspects.add_if(frame.data[0] > 100, u8(0), "its state of charge is above 100 %");
    suspects.add_if(modules_online(frame) > 104, modules_online, too_many);
    suspects.add_if(frame.data[6] > 104, u8(6), too_many);
    if (suspects)
        return {frame.data[0] > 100 ? Evidence::against : Evidence::none, suspects};
    if ((modules_online(frame) == 0 && module_lost(frame) == 0) || mode_bits(frame) == 3)
        return Evidence::weak;
    constexpr std::uint64_t reserved = 0x8300'00C0'0140'0000;
    return raised(Evidence::fair,
                  {(payload_word(frame) & reserved) == 0 && frame.data[0] > 0 &&
                   frame.data[6] <= modules_online(frame) && modules_online(frame) <= last_module});
}

Weight weigh_info(const Frame& frame) {
    const auto amperes = std::abs(u16le(1)(frame) - 32768);
    // A module's current field ends at 1638 A, and no contactor carries ten such strings.
    if (amperes > 16'380)
        return impossible(u16le(1), "its current is beyond any that a pack can give");
    if (amperes > 3000)
        return Evidence::weak;
    return raised(Evidence::fair, {amperes <= 1000 && frame.data[0] > 0 && bits(6, 6, 2)(frame) == 0});
}

Evidence weigh_charge(const Frame& frame) {
    const auto setpoint = u16le(1)(frame);
    if (setpoint > 1000 || frame.data[4] > 104)
        return Evidence::none;
    if (frame.length == charge.length.least)
        return evidence_if(payload_word(frame) != 0, Evidence::fair, Evidence::weak);
    return evidence_if(setpoint >= 10 && filled_with(frame, 5, 8, 0), Evidence::fair);
}

Weight weigh_trace(const Frame& frame) {
    const auto highest = u16le(4)(frame);
    const auto lowest = u16le(6)(frame);
    constexpr auto out_of_order = "a minimum is above its maximum";
    SuspectValues suspects;
    suspects.add_if(highest > highest_reading_mv, u16le(4), cell_beyond_range);
    suspects.add_if(lowest > highest_reading_mv, u16le(6), cell_beyond_range);
    suspects.add_if(!suspects && lowest > highest, bytes(4, 4), out_of_order);
    suspects.add_if(frame.data[1] > frame.data[0], bytes(0, 2), out_of_order);
    if (suspects) {
        const bool is_in_order = lowest <= highest && frame.data[1] <= frame.data[0];
        return {evidence_if(is_in_order && within(lowest, 1000, highest_cell_mv), Evidence::weak), suspects};
    }
    if (!within(highest, 1000, highest_cell_mv))
        return Evidence::weak;
    return raised(Evidence::fair,
                  {frame.data[1] > 0 && frame.data[0] - frame.data[1] <= 40 && frame.data[3] > 0,
                   highest - lowest <= 500});
}

Weight weigh_own(const Message& message, const Frame& frame) {
    if (&message == &status)
        return weigh_status(frame);
    if (&message == &info)
        return weigh_info(frame);
    if (&message == &charge)
        return weigh_charge(frame);
    if (&message == &trace)
        return weigh_trace(frame);
    if (&message == &identity)
        return Evidence::weak;
    if (&message == &revision)
        return evidence_if(frame.data[3] <= 3 && std::ranges::all_of(frame.bytes().subspan(5), is_printable),
                           Evidence::fair, evidence_if(frame.data[3] <= 3, Evidence::weak));
    if (&message == &mode_request) {
        const bool sensible = frame.length == 4 && (payload_word(frame) & ~std::uint64_t{0x2300}) == 0;
        return evidence_if(sensible, payload_word(frame) != 0 ? Evidence::fair : Evidence::weak);
    }
    if (&message == &insulation_resistance)
        return evidence_if(filled_with(frame, 4, 8, 0), Evidence::weak);
    return evidence_if(std::max(u16be(0)(frame), u16be(2)(frame)) <= 1500, Evidence::weak);
}

Match examine_own(const Frame& frame, Route route) {
    const auto* message = per_bms[route.row].message;
    Address device{route.number};
    if (message == &identity) {
        if (!within(frame.data[1], 1, 3) ||
            (frame.data[0] != identity_of_bms && !within(frame.data[0], 1, last_module)))
            return {};
        if (frame.data[0] != identity_of_bms)
            device = {route.number, frame.data[0]};
    }
    return match_if_length_fits(message, frame, device, route.number,
                                [&] { return weigh_own(*message, frame); });
}

/// The lowest and highest of the signed values from byte 2 on.
std::pair<std::int64_t, std::int64_t> extremes(const Frame& frame) {
    const auto first = i16be(2)(frame);
    return std::minmax(
        {first, frame.length > 4 ? i16be(4)(frame) : first, frame.length > 6 ? i16be(6)(frame) : first});
}

Weight weigh_cells(const Frame& frame) {
    const auto [lowest, highest] = extremes(frame);
    if (lowest < 0 || highest > highest_reading_mv) {
        const bool has_a_sound_cell =
            within(lowest, 1500, highest_cell_mv) || within(highest, 1500, highest_cell_mv);
        SuspectValues suspects;
        for (unsigned byte = 2; byte < frame.length; byte += 2)
            suspects.add_if(u16be(byte)(frame) > highest_reading_mv, u16be(byte), cell_beyond_range);
        return {evidence_if(has_a_sound_cell, Evidence::weak), suspects};
    }
    if (!within(highest, 2000, highest_cell_mv))
        return Evidence::weak;
    return raised(Evidence::fair, {frame.length == 8 && highest - lowest <= 500});
}

/// Whether a module's cells lie between the lowest and the highest that its BMS states.
bool fits_trace(const Frame* cells_frame, const Frame* trace_frame, unsigned bms) {
    if (!cells_frame || !trace_frame || cells_frame->data[0] != bms)
        return false;
    constexpr std::int64_t load_step_mv = 200; // the two are up to a sweep apart
    const auto [lowest, highest] = extremes(*cells_frame);
    return highest > 0 && lowest >= u16le(6)(*trace_frame) - load_step_mv &&
           highest <= u16le(4)(*trace_frame) + load_step_mv;
}

CanId id_of(const Message& message, unsigned bms) {
    return std::ranges::find(per_bms, &message, &PerBms::message)->id(bms);
}

/// Whether the BMS's count and its list of modules both leave this one out.
bool is_denied_by_bms(Address module, const Recent& recent) {
    const auto* last_status = recent.on(id_of(status, module.first));
    const auto* present = recent.on({bitmaps.front().id});
    if (present && present->data[0] == module.first && (module_bits(*present) >> (module.second - 1) & 1) != 0)
        return false;
    return last_status && module_lost(*last_status) == 0 && module.second > modules_online(*last_status);
}

Evidence weigh_series(const Message& message, const Frame& frame) {
    if (&message == &current || &message == &enhanced_current)
        return filled_with(frame, 2, 8, 0) ? Evidence::weak : Evidence::fair;
    if (&message != &temperature && &message != &board_temperature)
        return Evidence::weak;
    const auto [lowest, highest] = extremes(frame);
    const bool alike = frame.data[1] == 0 && highest - lowest <= 4000 && (lowest > 0 || highest < 0);
    return evidence_if(alike && within(highest, -4000, 12'000), Evidence::fair, Evidence::weak);
}

} // namespace

Match Valence::examine(const Frame& frame, std::uint64_t /*previous*/) const {
    const auto route = route_of(frame.id);
    if (route.kind == Route::Kind::of_bms)
        return examine_own(frame, route);

    const std::uint8_t bms = frame.data[0];
    if (!within(bms, 1, last_bms))
        return {};
    if (route.kind == Route::Kind::of_bitmap)
        return match_if_length_fits(bitmaps[route.row].message, frame, Address{bms}, bms,
                                    [] { return Evidence::weak; });

    const Address module{bms, route.number};
    const auto selector = frame.data[1];
    const bool whole_values = frame.length % 2 == 0;
    if (route.kind == Route::Kind::of_cells) {
        const auto* message = selector <= 1 && whole_values ? cells[2U * selector + route.row] : nullptr;
        return match_if_length_fits(message, frame, module, bms, [&] { return weigh_cells(frame); });
    }
    const auto* message = series[route.row].message;
    if ((series[route.row].bytes_a_module() == 2 && !whole_values) || (message == &current && selector > 1))
        return {};
    if (message == &current && selector == 1)
        message = &enhanced_current;
    return match_if_length_fits(message, frame, module, bms, [&] { return weigh_series(*message, frame); });
}

Agreement Valence::compare(const Frame& frame, const Match& match, const Recent& recent) const {
    const unsigned bms = match.device.first;
    if (match.message == &presence) {
        const auto* last_status = recent.on(id_of(status, bms));
        const auto count = std::popcount(static_cast<std::uint64_t>(module_bits(frame)));
        return !last_status                            ? Agreement::unknown
               : count != modules_online(*last_status) ? Agreement::disagrees
               : count > 0                             ? Agreement::agrees
                                                       : Agreement::unknown;
    }
    if (match.device.parts == 1)
        return Agreement::unknown;
    const auto* last_trace = recent.on(id_of(trace, bms));
    const bool is_cells = route_of(frame.id).kind == Route::Kind::of_cells;
    if (is_cells && fits_trace(&frame, last_trace, bms))
        return Agreement::agrees;
    // An inverter battery sends on 351 to 35E, the cell identifiers of modules 1 to 8. So a module that the BMS
    // does not list is foreign, unless its cells lie within the pack's range: a faulty BMS may miscount.
    if (is_denied_by_bms(match.device, recent) &&
        !fits_trace(recent.on({first_cells_id + 2 * (match.device.second - 1U)}), last_trace, bms))
        return match.message == &identity ? Agreement::disagrees : Agreement::contradicts;
    return is_cells && last_trace && match.evidence <= Evidence::weak ? Agreement::disagrees
                                                                      : Agreement::unknown;
}

bool Valence::can_follow(const Message& message, std::uint64_t earlier, std::uint64_t later) const {
    constexpr std::int64_t largest_charge_step = 10;
    if (&message == &status)
        return stays_within(u8(0), earlier, later, largest_charge_step);
    if (&message == &info)
        return stays_within(u8(0), earlier, later, u8(0).in(earlier) / 3 + 2);
    // A loose thermistor makes a temperature jump, but leaves the highest cell voltage as it was.
    return &message != &trace || is_steady(u16le(4), earlier, later) ||
           (stays_within(u8(0), earlier, later, largest_temperature_step) &&
            stays_within(u8(3), earlier, later, largest_temperature_step));
}

} // namespace canvolt::valence
