#pragma once

// Each BMS has four chargers, each with a block of 16 identifiers.
//
//     block = 0x610 - 0x10 × (BMS - 1) - 0x40 × (charger - 1)

#include "canvolt/family/valence/messages.hpp"

namespace canvolt::valence {

/// Places within a block. Of all that a charger sends, a BMS acts on the status only.
enum class ChargerMessage : std::uint8_t { charger_status = 0, charger_control = 8 };

/// The BMS that has this message of one of its chargers on `id`.
constexpr std::optional<unsigned> bms_with(ChargerMessage message, CanId id) {
    constexpr unsigned highest_block = 0x610;
    constexpr unsigned chargers_a_bms = 4;
    const unsigned position = (highest_block >> 4) - (id.value >> 4);
    if (id.extended || position >= chargers_a_bms * last_bms ||
        (id.value & 0xF) != static_cast<unsigned>(message))
        return std::nullopt;
    return position % last_bms + 1;
}

} // namespace canvolt::valence
