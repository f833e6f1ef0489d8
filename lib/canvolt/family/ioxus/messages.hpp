#pragma once

// Ioxus iMOD X-Series CAN extension module, document 1-0005 revision 2.7.
//
//     identifier = data ID << 8 | group << 4 | type
//
// Byte 0 is the module, or FF for the whole group. Byte 1 is the command; in a reply it is the command's low
// nibble << 4 | group. Nothing is acknowledged. Voltages are counts, whose scale message 2 selects.

#include "canvolt/layout/message.hpp"

namespace canvolt::ioxus {

enum class Type : std::uint8_t { reply = 0x1, request = 0x2, configuration = 0xC };

constexpr unsigned last_group = 15;
constexpr unsigned whole_group = 0xFF;
constexpr unsigned last_module = 254;
constexpr Address factory_address{1, 1};

constexpr CanId make_id(unsigned data_id, unsigned group, Type type) {
    return {data_id << 8 | group << 4 | static_cast<unsigned>(type)};
}
constexpr unsigned data_id_of(CanId id) {
    return id.value >> 8;
}
constexpr unsigned group_of(CanId id) {
    return id.value >> 4 & 0xF;
}
constexpr Type type_of(CanId id) {
    return static_cast<Type>(id.value & 0xF);
}

/// One row of the document's scaling tables.
struct Rating {
    unsigned volts;
    std::uint8_t code;
    Scale count;
};

/// Shown to the millivolt.
constexpr Scale per_count(std::int32_t hundredths_of_a_millivolt) {
    return {hundredths_of_a_millivolt, 100, 3, "V"};
}

// clang-format off
inline constexpr std::array<Rating, 8> ratings{{
    { 16, 0x20, per_count( 962)},
    { 32, 0x30, per_count(1362)},
    { 48, 0x40, per_count(2408)},
    { 64, 0x60, per_count(2808)},
    { 80, 0x70, per_count(3270)},
    { 96, 0x80, per_count(3670)},
    {112, 0x80, per_count(3670)},
    {128, 0x80, per_count(3670)},
}};
inline constexpr std::array<Name, 6> rating_names{{
    {0x20, "16V"}, {0x30, "32V"}, {0x40, "48V"}, {0x60, "64V"}, {0x70, "80V"}, {0x80, "96V-128V"},
}};
// clang-format on

/// Null for a code outside the table.
constexpr const Rating* rating_for(std::int64_t code) {
    const auto* found = std::ranges::find(ratings, code, &Rating::code);
    return found == ratings.end() ? nullptr : found;
}

/// A temperature beyond these is reported as them.
constexpr int coldest = -11;
constexpr int hottest = 110;

constexpr std::int64_t largest_count = 4095;
/// Above this a clamp on the measuring line makes readings less accurate.
constexpr std::int64_t largest_accurate_count = 2800;

/// By level; anything else locks.
constexpr std::array<std::uint16_t, 3> passwords{0x0000, 0x4BD9, 0x8AEC};

constexpr unsigned level_for_password(std::int64_t password) {
    return password == passwords[2] ? 2 : password == passwords[1] ? 1 : 0;
}

/// The document's table does not show which nibble holds the level.
constexpr unsigned level_in(std::uint8_t byte) {
    return (byte & 0xF) != 0 ? byte & 0xFU : byte >> 4U;
}

void describe_level(Record& record, const Key& key, std::span<const std::uint8_t> bytes);
void describe_password(Record& record, const Key& key, std::span<const std::uint8_t> bytes);
void describe_serial(Record& record, const Key& key, std::span<const std::uint8_t> bytes);
void describe_firmware(Record& record, const Key& key, std::span<const std::uint8_t> bytes);

// clang-format off
inline constexpr std::array alarm_flags{flag(4, 0, "over_temperature"), flag(4, 1, "over_voltage")};

// Message 1, which can also be broadcast. A delta is the voltage between neighbouring taps.
inline constexpr Message status{"status", Length{8}, {
    voltage_counts("voltage", u16le(2)),
    number("temperature", i8(5), 1_C),
    voltage_counts("delta_max", u16le(6)),
    number("delta_max_tap", bits(4, 4, 4)),
    flags("alarms", alarm_flags),
}};

constexpr Bits rating_byte = u8(4);

// Message 2.
inline constexpr Message settings{"settings", Length{8}, {
    custom("unlock_level", u8(3), describe_level),
    choice("module_voltage", rating_byte, rating_names),
}};

// Message 3.
inline constexpr Message identity{"identity", Length{8}, {
    custom("serial", u8(2), describe_serial),
    custom("firmware", u8(3), describe_firmware),
}};

inline constexpr Message lower_taps{"taps", Length{8}, {
    voltage_counts("tap_1", u16le(2)),
    voltage_counts("tap_2", u16le(4)),
    voltage_counts("tap_3", u16le(6)),
}};

inline constexpr Message upper_taps{"taps", Length{8}, {
    voltage_counts("tap_4", u16le(2)),
    voltage_counts("tap_5", u16le(4)),
    voltage_counts("voltage", u16le(6)),
}};

struct Command {
    std::uint8_t code;
    Type type;
    Message message;
};

// Some of the document's examples have 7 bytes, and people type them as they stand.
constexpr Length from_host{7, 8};
inline constexpr std::array<Name, 3> bitrate_names{{{0, "125k"}, {1, "250k"}, {2, "500k"}}};

inline constexpr Command get_status{0x01, Type::request, {"get_status", from_host, {}, Role::query}};
inline constexpr Command get_settings{0x02, Type::request, {"get_settings", from_host, {}, Role::query}};
inline constexpr Command get_identity{0x03, Type::request, {"get_identity", from_host, {}, Role::query}};
inline constexpr Command get_taps{0x08, Type::request, {"get_taps", from_host, {}, Role::query}};

inline constexpr Command set_interval{0x40, Type::configuration,
    {"set_interval", from_host, {number("interval", u8(2), 100_ms)}, Role::command}};
inline constexpr Command set_module_id{0x41, Type::configuration,
    {"set_module_id", from_host, {number("new_module", u8(2))}, Role::command}};
inline constexpr Command set_group{0x42, Type::configuration,
    {"set_group", from_host, {number("new_group", u8(2))}, Role::command}};
inline constexpr Command set_sample_interval{0xC0, Type::configuration,
    {"set_sample_interval", from_host, {number("sample_interval", u8(2), 50_ms)}, Role::command}};
inline constexpr Command set_bitrate{0xC1, Type::configuration,
    {"set_bitrate", from_host, {choice("bitrate", u8(2), bitrate_names)}, Role::command}};
inline constexpr Command set_module_voltage{0xD0, Type::configuration,
    {"set_module_voltage", from_host, {choice("module_voltage", u8(2), rating_names)}, Role::command}};
inline constexpr Command set_unlock_level{0xDF, Type::configuration,
    {"unlock", from_host, {custom("unlock_level", u16le(2), describe_password)}, Role::command}};

inline constexpr std::array commands{
    &get_status, &get_settings, &get_identity, &get_taps, &set_interval, &set_module_id, &set_group,
    &set_sample_interval, &set_bitrate, &set_module_voltage, &set_unlock_level,
};

struct Reply {
    unsigned data_id;
    const Command* asked_by;
    const Message* message;

    /// Byte 1.
    [[nodiscard]] constexpr std::uint8_t echo(unsigned group) const {
        return static_cast<std::uint8_t>(asked_by->code * 16U + group);
    }
};

inline constexpr std::array<Reply, 5> replies{{
    {1, &get_status, &status},
    {2, &get_settings, &settings},
    {3, &get_identity, &identity},
    {4, &get_taps, &lower_taps},
    {5, &get_taps, &upper_taps},
}};
// clang-format on

} // namespace canvolt::ioxus
