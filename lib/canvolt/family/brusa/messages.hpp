#pragma once

// Brusa NLG5 chargers, at the identifiers that the Valence U-BMS gives them.
//
//     identifier = 0x610 - 0x10 × (BMS - 1) - 0x40 × (charger - 1) + message
//
// Values are big-endian.

#include "canvolt/layout/message.hpp"

namespace canvolt::brusa {

constexpr unsigned last_bms = 4;
constexpr unsigned last_charger = 4;
constexpr std::uint32_t highest_base = 0x610;

constexpr CanId make_id(Address charger, unsigned message) {
    return {highest_base - 0x10 * (charger.first - 1U) - 0x40 * (charger.second - 1U) + message};
}
/// From 0 to 15 for a charger's identifier, and larger for any other.
constexpr unsigned position_of(CanId id) {
    return (highest_base >> 4) - (id.value >> 4);
}
constexpr Address charger_at(unsigned position) {
    return {position % last_bms + 1, position / last_bms + 1};
}

// clang-format off
inline constexpr std::array state_flags{
    flag(0, 4, "fan"),
    flag(0, 3, "european_mains"),
    flag(0, 2, "us_mains_level_1"),
    flag(0, 1, "us_mains_level_2"),
    flag(0, 0, "control_pilot"),
    flag(1, 7, "bypass_detection_1"),
    flag(1, 6, "bypass_detection_2"),
    flag(3, 0, "auxiliary_charging"),
};
inline constexpr std::array limit_flags{
    flag(1, 5, "output_voltage"),
    flag(1, 4, "output_current"),
    flag(1, 3, "mains_current"),
    flag(1, 2, "power_indicator"),
    flag(1, 1, "control_pilot"),
    flag(1, 0, "maximum_power"),
    flag(2, 7, "maximum_mains_current"),
    flag(2, 6, "maximum_output_current"),
    flag(2, 5, "maximum_output_voltage"),
    flag(2, 4, "capacitor_temperature"),
    flag(2, 3, "power_stage_temperature"),
    flag(2, 2, "diode_temperature"),
    flag(2, 1, "transformer_temperature"),
    flag(2, 0, "battery_temperature"),
};
inline constexpr std::array summary_flags{flag(0, 6, "error"), flag(0, 5, "warning")};

inline constexpr Message status{"status", Length{4}, {
    boolean("hardware_enabled", bit(0, 7)),
    flags("state", state_flags),
    flags("limited_by", limit_flags),
    flags("alarms", summary_flags),
}};

inline constexpr Message actual{"actual", Length{8}, {
    number("voltage", u16be(4), 0.1_V),
    number("current", i16be(6), 0.01_A),
    number("mains_voltage", u16be(2), 0.1_V),
    number("mains_current", u16be(0), 0.01_A),
}};

inline constexpr Message limits{"limits", Length{8}, {
    number("control_pilot_limit", u16be(0), 0.1_A),
    number("power_indicator_limit", u8(2), 0.1_A),
    number("auxiliary_voltage", u8(3), 0.1_V),
    number("external_charge", i16be(4), 0.01_Ah),
    number("booster_current", u16be(6), 0.01_A),
}};

constexpr std::int16_t no_sensor = -2730;
inline constexpr Message temperatures{"temperatures", Length{8}, {
    number("power_stage_temperature", i16be(0), 0.1_C).absent_at(no_sensor, no_sensor),
    number("external_1_temperature", i16be(2), 0.1_C).absent_at(no_sensor, no_sensor),
    number("external_2_temperature", i16be(4), 0.1_C).absent_at(no_sensor, no_sensor),
    number("external_3_temperature", i16be(6), 0.1_C).absent_at(no_sensor, no_sensor),
}};

inline constexpr std::array error_flags{
    flag(0, 7, "output_over_voltage"),
    flag(0, 6, "mains_over_voltage_2"),
    flag(0, 5, "mains_over_voltage_1"),
    flag(0, 4, "short_circuit"),
    flag(0, 3, "implausible_output_voltage"),
    flag(0, 2, "implausible_mains_voltage"),
    flag(0, 1, "output_fuse"),
    flag(0, 0, "mains_fuse"),
    flag(1, 7, "battery_polarity"),
    flag(1, 6, "capacitor_sensor"),
    flag(1, 5, "power_stage_sensor"),
    flag(1, 4, "diode_sensor"),
    flag(1, 3, "transformer_sensor"),
    flag(1, 2, "external_1_sensor"),
    flag(1, 1, "external_2_sensor"),
    flag(1, 0, "external_3_sensor"),
    flag(2, 7, "flash_checksum"),
    flag(2, 6, "nvsram_checksum"),
    flag(2, 5, "system_eeprom_checksum"),
    flag(2, 4, "power_eeprom_checksum"),
    flag(2, 3, "watchdog"),
    flag(2, 2, "initialisation"),
    flag(2, 1, "can_timeout"),
    flag(2, 0, "can_off"),
    flag(3, 7, "can_transmit_overflow"),
    flag(3, 6, "can_receive_overflow"),
    flag(3, 5, "battery_temperature_stop"),
    flag(3, 4, "battery_voltage_stop"),
    flag(3, 3, "amp_hours_stop"),
    flag(3, 2, "charging_time_stop"),
    flag(4, 7, "limited_by_low_mains"),
    flag(4, 6, "limited_by_low_battery"),
    flag(4, 5, "limited_by_temperature"),
    flag(4, 4, "command_out_of_range"),
    flag(4, 3, "no_control_message"),
    flag(4, 1, "led_driver"),
    flag(4, 0, "safe_charging_mode"),
};

inline constexpr Message errors{"errors", Length{5}, {flags("alarms", error_flags)}};

// From the BMS.
constexpr unsigned control_number = 8;
inline constexpr Message control{"control", Length{7}, {
    boolean("enable", bit(0, 7)),
    boolean("clear_errors", bit(0, 6)),
    boolean("ventilation_request", bit(0, 5)),
    boolean("mains_request", bit(0, 4)),
    number("mains_current_limit", u16be(1), 0.1_A),
    number("voltage_setpoint", u16be(3), 0.1_V),
    number("current_setpoint", u16be(5), 0.1_A),
}, Role::command};

/// By the identifier's last digit.
inline constexpr std::array<const Message*, 16> messages{
    &status, &actual, &limits, &temperatures, &errors, nullptr, nullptr, nullptr, &control,
};
// clang-format on

} // namespace canvolt::brusa
