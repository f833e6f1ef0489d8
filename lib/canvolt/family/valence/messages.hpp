#pragma once

// Valence U-BMS revision 2, CANbus specification 0.6.
//
// A BMS's own messages each have an identifier for each of the four BMS. Messages about modules share their
// identifiers, name the BMS in byte 0, and come as a series of frames. Frames are as short as their content.
// The BMS's own values are little-endian; the modules' are big-endian.

#include "canvolt/layout/message.hpp"

namespace canvolt::valence {

constexpr unsigned last_bms = 4;
constexpr unsigned last_module = 55;
constexpr unsigned fewest_cells = 4;
constexpr unsigned most_cells = 12;
constexpr Duration round_time = 600ms;

void describe_revision(Record& record, const Key& key, std::span<const std::uint8_t> bytes);
/// Sign, resolution (0.01 A or 0.1 A) and 14 bits of size.
void describe_enhanced_current(Record& record, const Key& key, std::span<const std::uint8_t> bytes);

/// The data of the three packets of an identity.
using Identity = std::array<std::uint8_t, 18>;
constexpr std::uint8_t identity_of_bms = 0xFF;
void describe_bms_identity(Record& record, const Identity& packed);
void describe_module_identity(Record& record, const Identity& packed);

// clang-format off
enum class Mode : std::uint8_t { standby = 0, charge = 1, drive = 2 };
inline constexpr std::array<Name, 4> mode_names{{{0, "standby"}, {1, "charge"}, {2, "drive"}, {3, "not_significant"}}};
constexpr Bits mode_bits = bits(1, 0, 2);

// From the vehicle, every 600 ms. It opens and closes the contactors.
inline constexpr Message mode_request{"mode_request", Length{2, 8}, {
    choice("mode", mode_bits, mode_names),
    boolean("measure_insulation", bit(1, 5)),
}, Role::command};

inline constexpr std::array<Name, 4> stage_names{{{0, "main"}, {1, "equalizing"}, {2, "floating"}, {3, "not_significant"}}};
inline constexpr std::array status_flags{
    flag(1, 5, "low_temperature_warning"),
    flag(1, 6, "low_temperature_alarm"),
    flag(1, 7, "low_temperature_shutdown"),
    flag(2, 0, "module_lost"),
    flag(2, 1, "over_temperature_warning"),
    flag(2, 2, "over_temperature_alarm"),
    flag(2, 3, "low_capacity"),
    flag(2, 4, "critically_discharged_alarm"),
    flag(2, 5, "over_voltage_alarm"),
    flag(2, 7, "over_temperature_shutdown"),
    flag(3, 1, "too_many_modules"),
    flag(3, 2, "temperature_sensor_failure"),
    flag(3, 3, "voltage_sensor_failure"),
    flag(3, 4, "current_sensor_failure"),
    flag(3, 5, "soc_mismatch"),
    flag(3, 6, "critically_discharged_warning"),
    flag(3, 7, "over_voltage_warning"),
    flag(4, 0, "over_current_warning"),
    flag(4, 1, "over_current_alarm"),
    flag(4, 2, "over_current_shutdown"),
    flag(4, 3, "board_over_temperature_warning"),
    flag(4, 4, "board_over_temperature_alarm"),
    flag(4, 5, "board_over_temperature_shutdown"),
    flag(7, 2, "over_voltage_shutdown"),
    flag(7, 3, "critically_discharged_shutdown"),
    flag(7, 4, "vmu_timeout"),
    flag(7, 5, "discharge_precharge_failure"),
    flag(7, 6, "sanity_error"),
};

// Outside charge mode the stage holds a stale value.
inline constexpr Message status{"status", Length{8}, {
    number("soc", u8(0), 1_pct),
    choice("mode", mode_bits, mode_names),
    choice("charge_stage", bits(1, 2, 2), stage_names).only_when(mode_bits, 1),
    boolean("inter_balancing", bit(1, 4)).only_when(mode_bits, 1),
    number("modules_online", u8(5)),
    number("modules_balancing", u8(6)),
    flags("alarms", status_flags),
}};

// A healthy pack that was never asked to measure reads "invalid", so only "fault" is an alarm.
constexpr Bits insulation_bits = bits(6, 2, 2);
inline constexpr std::array<Name, 4> insulation_names{{{0, "correct"}, {1, "in_progress"}, {2, "fault"}, {3, "invalid"}}};
inline constexpr std::array info_flags{Name{2, "insulation_fault", insulation_bits}, flag(6, 5, "charge_precharge_failure")};

// The voltage's scale, from 1 to 4 V, is a setting that the bus does not show.
inline constexpr Message info{"info", Length{8}, {
    voltage_counts("voltage", u8(0)),
    number("current", u16le(1), 1_A).plus(-32768),
    number("discharge_limit", u16le(3), 1_A),
    number("charge_limit", u8(5), 1_A).with_high_byte(u8(7)),
    boolean("opening_request", bit(6, 0)),
    boolean("discharge_contactor_closed", bit(6, 1)),
    boolean("charge_contactor_closed", bit(6, 4)),
    choice("insulation", insulation_bits, insulation_names),
    flags("alarms", info_flags),
}};

inline constexpr Message charge{"charge", Length{5, 8}, {
    number("current_setpoint", u8(0), 1_A),
    number("voltage_setpoint", u16le(1), 1_V),
    boolean("end_of_charge", bit(3, 2)),
    number("balance_requests", u8(4)),
}};

inline constexpr Message trace{"trace", Length{8}, {
    number("temperature_max", u8(0), 1_C).plus(-40),
    number("temperature_min", u8(1), 1_C).plus(-40),
    number("board_temperature", u8(3), 1_C).plus(-40),
    number("cell_max", u16le(4), 0.001_V),
    number("cell_min", u16le(6), 0.001_V),
}};

inline constexpr std::array<Name, 3> class_names{{{0, "LV"}, {1, "HV"}, {3, "SHV"}}};
inline constexpr Message revision{"revision", Length{8}, {
    custom("firmware", u8(0), describe_revision),
    custom("customer_revision", u8(1), describe_revision),
    custom("bootloader", u8(2), describe_revision),
    choice("voltage_class", u8(3), class_names),
    custom("hardware", u8(4), describe_revision),
    custom("customer_code", bytes(5, 3), describe_as_text),
}};

// Byte 0 is the module, or FF for the BMS. Byte 1 counts the three packets.
inline constexpr Message identity{"identity", Length{6, 8}, {}};

inline constexpr Message insulation_resistance{"insulation_resistance", Length{4, 8}, {
    number("insulation_resistance", i32be(0), 1_kohm),
}};

inline constexpr Message insulation_voltages{"insulation_voltages", Length{8}, {
    number("chassis_to_negative_first", u16be(0), 1_V),
    number("positive_to_chassis_first", u16be(2), 1_V),
    number("chassis_to_negative_next", u16be(4), 1_V),
    number("positive_to_chassis_next", u16be(6), 1_V),
}};

/// A message with one identifier for each BMS.
struct PerBms {
    std::uint32_t first_id;
    unsigned stride;
    const Message* message;

    [[nodiscard]] constexpr CanId id(unsigned bms) const { return {first_id + stride * (bms - 1)}; }
};

inline constexpr std::array<PerBms, 9> per_bms{{
    {0x440, 2, &mode_request},
    {0x0C0, 6, &status},
    {0x0C1, 6, &info},
    {0x0C2, 6, &charge},
    {0x0C4, 6, &trace},
    {0x180, 1, &revision},
    {0x184, 1, &identity},
    {0x66A, 2, &insulation_resistance},
    {0x66B, 2, &insulation_voltages},
}};

// Each module has two identifiers, for cells 1 to 3 and 4 to 6. Byte 1 at 1 makes those 7 to 9 and 10 to 12.
constexpr std::uint32_t first_cells_id = 0x350;
template <unsigned First>
inline constexpr Message cells_from{"cells", Length{4, 8}, {
    cell(First, u16be(2), 0.001_V),
    cell(First + 1, u16be(4), 0.001_V),
    cell(First + 2, u16be(6), 0.001_V),
}};
inline constexpr std::array cells{&cells_from<1>, &cells_from<4>, &cells_from<7>, &cells_from<10>};

// The layouts from here on show the frame's first module; the others follow it.
// Byte 1 is 0 for the standard format and 1 for the enhanced one.
inline constexpr Message current{"current", Length{4, 8}, {number("current", i16be(2), 0.01_A)}};
inline constexpr Message enhanced_current{"current", Length{4, 8}, {
    custom(Key{"current", "A"}, bytes(2, 2), describe_enhanced_current),
}};
inline constexpr Message temperature{"temperature", Length{4, 8}, {number("temperature", i16be(2), 0.01_C)}};
inline constexpr Message board_temperature{"board_temperature", Length{4, 8}, {
    number("board_temperature", i16be(2), 0.01_C),
}};
inline constexpr Message soc{"soc", Length{2, 8}, {number("soc", u8(1), spread(100_pct, 255, 1))}};

// One bit a cell, and 0 means balancing, so cells that do not exist must be masked.
inline constexpr Message lower_balancing{"balancing", Length{2, 8}, {}};
inline constexpr Message upper_balancing{"balancing_9_to_12", Length{2, 8}, {}};

/// A message that spreads the modules over consecutive identifiers.
struct Series {
    std::uint32_t first_id;
    unsigned modules_a_frame;
    const Message* message;

    [[nodiscard]] constexpr unsigned frames() const { return (last_module + modules_a_frame - 1) / modules_a_frame; }
    [[nodiscard]] constexpr unsigned bytes_a_module() const { return modules_a_frame == 3 ? 2 : 1; }
    [[nodiscard]] constexpr unsigned first_byte() const { return bytes_a_module(); }
};

// The document's ranges end one identifier short of module 55; its rule does not.
inline constexpr std::array<Series, 6> series{{
    {0x46A, 3, &current},
    {0x76A, 3, &temperature},
    {0x67A, 3, &board_temperature},
    {0x06A, 7, &soc},
    {0x26A, 7, &lower_balancing},
    {0x274, 7, &upper_balancing},
}};

// One bit a module, from byte 1.
constexpr Bits module_bits = bits(1, 0, last_module);
inline constexpr Message presence{"presence", Length{2, 8}, {}};
inline constexpr Message inter_balancing{"inter_balancing", Length{2, 8}, {}};
inline constexpr Message sanity{"sanity", Length{2, 8}, {}};

struct Bitmap {
    std::uint32_t id;
    const Message* message;
    /// The key of the list in the BMS's record.
    Key list;
};

inline constexpr std::array<Bitmap, 3> bitmaps{{
    {0x56A, &presence, "present_modules"},
    {0x16A, &inter_balancing, "inter_balancing_modules"},
    {0x16C, &sanity, "sanity_error_modules"},
}};
// clang-format on

} // namespace canvolt::valence
