#include "canvolt/family/valence/valence.hpp"

#include "canvolt/support/text.hpp"

namespace canvolt::valence {
namespace {

constexpr std::int64_t highest_cell_mv = 5000;

Evidence weigh_status(const Frame& frame) {
    if (frame.data[5] > 104 || frame.data[6] > 104)
        return Evidence::none;
    const bool has_or_lost_modules = frame.data[5] > 0 || bit(2, 0)(frame) != 0;
    return evidence_if(has_or_lost_modules && mode_bits(frame) != 3, Evidence::fair, Evidence::weak);
}

Evidence weigh_charge(const Frame& frame) {
    const auto setpoint = u16le(1)(frame);
    if (setpoint > 1000 || frame.data[4] > 104)
        return Evidence::none;
    if (frame.length == charge.length.least)
        return evidence_if(payload_word(frame) != 0, Evidence::fair, Evidence::weak);
    return evidence_if(setpoint >= 10 && filled_with(frame, 5, 8, 0), Evidence::fair);
}

Evidence weigh_trace(const Frame& frame) {
    const auto highest = u16le(4)(frame);
    if (highest > highest_cell_mv || u16le(6)(frame) > highest || frame.data[1] > frame.data[0])
        return Evidence::none;
    return evidence_if(highest >= 1000, Evidence::strong, Evidence::weak);
}

Evidence weigh_own(const Message& message, const Frame& frame) {
    if (&message == &status)
        return weigh_status(frame);
    if (&message == &info)
        return evidence_if(within(u16le(1)(frame) - 32768, -3000, 3000), Evidence::fair);
    if (&message == &charge)
        return weigh_charge(frame);
    if (&message == &trace)
        return weigh_trace(frame);
    if (&message == &identity)
        return evidence_if(frame.data[1] > 1 || is_printable(frame.data[2]), Evidence::weak);
    if (&message == &revision)
        return evidence_if(frame.data[3] <= 3 && std::ranges::all_of(frame.bytes().subspan(5), is_printable),
                           Evidence::fair);
    if (&message == &mode_request) {
        const bool sensible = frame.length == 4 && (payload_word(frame) & ~std::uint64_t{0x2300}) == 0;
        return evidence_if(sensible, payload_word(frame) != 0 ? Evidence::fair : Evidence::weak);
    }
    if (&message == &insulation_resistance)
        return evidence_if(frame.length == 4, Evidence::weak);
    return evidence_if(std::max(u16be(0)(frame), u16be(2)(frame)) <= 1500, Evidence::weak);
}

Match examine_own(const Frame& frame, Route route) {
    const auto* message = per_bms[route.row].message;
    Address device{route.number};
    if (message == &status && frame.data[0] > 100)
        return {};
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

Evidence weigh_cells(const Frame& frame) {
    const auto [lowest, highest] = extremes(frame);
    if (lowest < 0 || highest > highest_cell_mv)
        return Evidence::none;
    if (highest < 1500)
        return Evidence::weak;
    return frame.length == 8 ? Evidence::strong : Evidence::fair;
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

} // namespace canvolt::valence
