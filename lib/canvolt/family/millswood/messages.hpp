#pragma once

// Millswood 6S battery cell monitor and balancer, CAN protocol 3.0.
//
//     identifier = 0x1E << 24 | packet << 16 | address        (29 bits)
//
// A request shares its reply's identifier and has no data, packet 0F aside. Values are big-endian.

#include "canvolt/layout/message.hpp"

namespace canvolt::millswood {

constexpr std::uint32_t group = 0x1E;
constexpr unsigned broadcast = 0xFFFF;

constexpr CanId make_id(unsigned packet, unsigned address) {
    return {group << 24 | packet << 16 | address, true};
}
constexpr unsigned packet_of(CanId id) {
    return id.value >> 16 & 0xFF;
}
constexpr unsigned address_of(CanId id) {
    return id.value & 0xFFFF;
}

struct Packet {
    std::uint8_t code;
    Message message;
};

// clang-format off
inline constexpr Packet voltage{0x00, {"voltage", Length{2}, {number("voltage", u16be(0), 0.001_V)}}};

inline constexpr Packet temperatures{0x03, {"temperatures", Length{2}, {
    number("temperature", i8(1), 1_C).absent_at(-128, -21),
    number("board_temperature", i8(0), 1_C),
}}};

inline constexpr std::array enabler_flags{
    flag(1, 0, "request"), flag(1, 1, "configuration"), flag(1, 2, "battery_voltage"), flag(1, 3, "analog_voltage"),
};
inline constexpr std::array alarm_flags{
    flag(3, 0, "cell_under_voltage"),
    flag(3, 1, "all_cells_under_voltage"),
    flag(3, 2, "cell_over_voltage"),
    flag(3, 3, "all_cells_over_voltage"),
    flag(3, 4, "unbalanced"),
    flag(3, 5, "undercharged"),
    flag(3, 6, "under_temperature"),
    flag(3, 7, "over_temperature"),
};

inline constexpr Packet status{0x04, {"status", Length{4}, {
    boolean("battery_present", bit(0, 0)),
    flags("balancing_enabled_by", enabler_flags),
    boolean("pmu_connected", bit(1, 4)),
    set_bits("balancing_cells", bits(2, 0, 6)),
    flags("alarms", alarm_flags),
}}};

inline constexpr Packet lower_cells{0x08, {"cells", Length{8}, {
    cell(1, u16be(0), 0.001_V),
    cell(2, u16be(2), 0.001_V),
    cell(3, u16be(4), 0.001_V),
    cell(4, u16be(6), 0.001_V),
}}};

// Two bytes with five cells, and not sent with four.
inline constexpr Packet upper_cells{0x09, {"cells", Length{2, 4}, {
    cell(5, u16be(0), 0.001_V),
    cell(6, u16be(2), 0.001_V),
}}};

inline constexpr Packet get_voltage{0x00, {"get_voltage", Length{0}, {}, Role::query}};
inline constexpr Packet get_temperatures{0x03, {"get_temperatures", Length{0}, {}, Role::query}};
inline constexpr Packet get_status{0x04, {"get_status", Length{0}, {}, Role::query}};

// The cells always come. With no data, so does everything else.
inline constexpr std::array measurement_flags{flag(0, 0, "voltage"), flag(0, 3, "temperatures"), flag(0, 4, "status")};
inline constexpr Packet get_everything{0x0F, {"get_measurements", Length{0}, {}, Role::query}};
inline constexpr Packet get_some{0x0F, {"get_measurements", Length{1}, {flags("messages", measurement_flags)}, Role::query}};

inline constexpr Packet enable_balancing{0x21, {"enable_balancing", Length{0}, {}, Role::command}};
inline constexpr Packet disable_balancing{0x22, {"disable_balancing", Length{0}, {}, Role::command}};
inline constexpr Packet restart{0x26, {"restart", Length{0}, {}, Role::command}};

inline constexpr std::array packets{
    &voltage, &temperatures, &status, &lower_cells, &upper_cells, &get_voltage, &get_temperatures, &get_status,
    &get_everything, &get_some, &enable_balancing, &disable_balancing, &restart,
};
// clang-format on

} // namespace canvolt::millswood
