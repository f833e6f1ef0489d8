#pragma once

// SECH 144 V module with CMS, user manual version 2.
//
//     identifier = offset + (protocol << 8 | string << 4 | module)
//
// In a service request, module 0 means the whole string and 0.0 means everyone. A reply from 0.0 comes from a
// module that has no ID yet. Values are little-endian.

#include "canvolt/layout/message.hpp"

#include <utility>

namespace canvolt::sech {

enum class Protocol : std::uint8_t {
    data_request = 0,
    status = 1,
    cell_summary = 2,
    details = 3,
    cells = 4,
    service_request = 6,
    service_reply = 7,
};

constexpr unsigned last_string = 15;
constexpr unsigned last_module = 15;
constexpr unsigned cell_count = 48;
constexpr Address unassigned{0, 0};

/// A module waits this long, times its ID or its number in the string, before it answers a broadcast.
constexpr Duration broadcast_delay = 2ms;

/// The byte that the document calls the module ID.
constexpr std::uint8_t id_byte(Address address) {
    return static_cast<std::uint8_t>(address.first << 4 | address.second);
}

struct Identifiers {
    std::uint32_t offset = 0;
    bool extended = false;

    [[nodiscard]] constexpr CanId of(Protocol protocol, Address address) const {
        return {offset + (static_cast<unsigned>(protocol) << 8 | id_byte(address)), extended};
    }
    [[nodiscard]] constexpr bool contain(CanId id) const {
        return id.extended == extended && id.value - offset <= CanId::largest_standard;
    }
    [[nodiscard]] constexpr Protocol protocol_of(CanId id) const {
        return static_cast<Protocol>((id.value - offset) >> 8);
    }
    [[nodiscard]] constexpr Address address_of(CanId id) const {
        return {(id.value - offset) >> 4 & 0xF, (id.value - offset) & 0xF};
    }
};

constexpr std::int32_t full_scale_counts = 1 << 14;
constexpr Scale cell_step = spread(5_V, full_scale_counts, 4);

void describe_serial(Record& record, const Key& key, std::span<const std::uint8_t> bytes);
void describe_firmware(Record& record, const Key& key, std::span<const std::uint8_t> bytes);

// clang-format off
inline constexpr std::array data_flags{
    flag(0, 1, "status"), flag(0, 2, "cell_summary"), flag(0, 3, "details"), flag(0, 4, "cells"),
};
constexpr Bits automatic_bit = bit(0, 0);

inline constexpr Message get_data{"get_data", Length{4}, {flags("messages", data_flags)}, Role::query};

// The same frame with bit 0 set. The module keeps it; a cycle of 0 turns automatic sending off.
inline constexpr Message set_automatic{"set_automatic_sending", Length{4}, {
    flags("messages", data_flags),
    number("cycle", u16le(2), 10_ms),
}, Role::command};

constexpr Bits measuring_bit = bit(0, 0);
inline constexpr std::array state_flags{flag(0, 2, "warning"), flag(0, 3, "error")};

// Data 1. Sent on request, or cyclically once automatic sending is on.
inline constexpr Message status{"status", Length{8}, {
    number("voltage", u16le(2), 0.1_V),
    number("temperature_max", i8(4), 1_C),
    number("temperature_min", i8(5), 1_C),
    boolean("cells_measured", measuring_bit),
    boolean("balancing", bit(0, 1)),
    number("error_code", u8(6)),
    number("live_count", u8(7)),
    flags("alarms", state_flags),
}};

// Data 2.
inline constexpr Message cell_summary{"cell_summary", Length{8}, {
    number("cell_max", u16le(0), cell_step),
    number("cell_min", u16le(2), cell_step),
    number("cell_mean", u16le(4), cell_step),
    number("highest_cell", u8(6)),
    number("lowest_cell", u8(7)),
}};

inline constexpr std::array detail_flags{
    flag(2, 0, "voltage_warning"),
    flag(2, 1, "cell_voltage_warning"),
    flag(2, 2, "temperature_warning"),
    flag(2, 3, "cell_delta_warning"),
    flag(2, 7, "cell_calibration_warning"),
    flag(4, 0, "voltage_error"),
    flag(4, 1, "cell_voltage_error"),
    flag(4, 2, "temperature_error"),
    flag(4, 3, "cell_delta_error"),
    flag(4, 6, "implausible_voltage"),
    flag(4, 8, "no_serial"),
    flag(6, 0, "internal_watchdog"),
    flag(6, 1, "external_watchdog"),
    flag(6, 10, "parameter_initialisation"),
    flag(6, 11, "eeprom_copy"),
    flag(6, 12, "eeprom_checksum"),
    flag(6, 13, "eeprom_access"),
};

// Data 3. The document's lists have gaps, and a bit in a gap is an alarm too.
inline constexpr Message details{"details", Length{8}, {flags("alarms", detail_flags, bytes(2, 6))}};

// Data 4. Byte 0 counts the 16 frames; byte 1 is always 1 and stands for this scale.
constexpr std::uint8_t cell_norm = 1;
template <unsigned Part>
inline constexpr Message cells_part{"cells", Length{8}, {
    cell(3 * Part + 1, u16le(2), cell_step),
    cell(3 * Part + 2, u16le(4), cell_step),
    cell(3 * Part + 3, u16le(6), cell_step),
}};
inline constexpr auto cells = []<unsigned... Parts>(std::integer_sequence<unsigned, Parts...>) {
    return std::array{&cells_part<Parts>...};
}(std::make_integer_sequence<unsigned, cell_count / 3>{});

// Service frames: byte 0 is the type, byte 1 the code, and unused bytes are 0.
constexpr std::uint8_t command_type = 0x0A;
constexpr std::uint8_t error_type = 0x8A;

struct Command {
    std::uint8_t code;
    Message request;
    Message reply;
};

inline constexpr std::array<Name, 2> variant_names{{{'R', "release"}, {'D', "debug"}}};
inline constexpr std::array restart_flags{Name{1, "bootloader", u8(2)}};

inline constexpr Command get_id{0x01,
    {"get_id", Length{8}, {}, Role::query},
    {"get_id", Length{8}, {custom("serial", u32le(4), describe_serial), number("module_id", u16le(2))}}};
inline constexpr Command get_version{0x20,
    {"get_version", Length{8}, {}, Role::query},
    {"get_version", Length{8}, {
        custom("firmware", bytes(2, 2), describe_firmware),
        number("build", u16le(4)),
        choice("variant", u8(6), variant_names),
        number("module_type", u8(7)),
    }}};
inline constexpr Command restart{0x21,
    {"restart", Length{8}, {flags("into", restart_flags)}, Role::command},
    {"restart", Length{8}, {}, Role::acknowledgement}};

inline constexpr std::array commands{&get_id, &get_version, &restart};
inline constexpr std::array<Name, 3> command_names{{{0x01, "get_id"}, {0x20, "get_version"}, {0x21, "restart"}}};

inline constexpr std::array<Name, 8> error_names{{
    {0x06, "wrong_size"},
    {0x07, "value_too_high"},
    {0x08, "value_too_low"},
    {0x09, "read_only"},
    {0x0B, "permission_denied"},
    {0x0E, "not_writable_now"},
    {0x0F, "invalid_data"},
    {0x20, "unknown_command"},
}};

inline constexpr Message error_reply{"error", Length{8}, {
    choice("command", u8(1), command_names),
    choice("error", u8(7), error_names),
}, Role::acknowledgement};

// The vendor's tool sets IDs and parameters with commands that are not published.
inline constexpr Message unknown_command{"unknown_command", Length{8}, {
    number("code", u8(1)),
    custom("data", bytes(2, 6), describe_as_hex),
}, Role::command};
// clang-format on

} // namespace canvolt::sech
