#pragma once

// Byte 0 of a command or reply is its code, byte 7 is the module ID, and unused bytes are FF.
// In the bootloader, frames have 7 bytes and no module ID.

#include "canvolt/family/maxwell/identifiers.hpp"
#include "canvolt/family/maxwell/identity.hpp"
#include "canvolt/layout/message.hpp"

namespace canvolt::maxwell {

// clang-format off
inline constexpr std::array alarm_flags{
    flag(0, 0, "low_temperature"),
    flag(0, 1, "high_temperature"),
    flag(0, 2, "low_voltage"),
    flag(0, 3, "high_voltage"),
    flag(0, 4, "peak_delta_latched"),
    flag(0, 5, "over_temperature_latched"),
    flag(0, 6, "over_voltage_latched"),
    flag(0, 7, "service_request_latched"),
    flag(1, 0, "under_temperature"),
    flag(1, 1, "half_over_voltage"),
    flag(1, 2, "half_low_voltage"),
    flag(1, 3, "half_high_voltage"),
    flag(1, 4, "peak_delta"),
    flag(1, 5, "over_temperature"),
    flag(1, 6, "over_voltage"),
    flag(1, 7, "service_request"),
};

// Cyclic 1. The sensor reads 255 when it is missing or above 166 °C.
inline constexpr Message status{"status", Length{8}, {
    number("voltage", u16le(4), 0.05_V),
    number("tap_3", u16le(6), 0.05_V),
    number("temperature", u8(3), 1_C).plus(-40).absent_at(255, 255),
    flags("alarms", alarm_flags),
}};

// Cyclic 2. A tap lies after every eighth cell.
inline constexpr Message taps{"taps", Length{8}, {
    number("tap_1", u16le(6), 0.05_V),
    number("tap_2", u16le(4), 0.05_V),
    number("tap_4", u16le(2), 0.05_V),
    number("tap_5", u16le(0), 0.05_V),
}};

// Cyclic 3. A delta is the voltage between neighbouring taps; the peak is the highest less the lowest.
inline constexpr Message deltas{"deltas", Length{8}, {
    number("peak_delta", u16le(0), 0.05_V),
    number("delta_mean", u16le(2), 0.05_V),
    number("delta_max", u16le(4), 0.05_V),
    number("delta_min", u16le(6), 0.05_V),
}};

inline constexpr std::array cyclic_messages{&status, &taps, &deltas};

struct Command {
    std::uint8_t code;
    Service service;
    Message request;
    Message reply;
};

constexpr Bits module_byte = u8(7);
constexpr std::uint8_t unused_byte = 0xFF;
/// Bytes 1 to 5 of LoadDefault and Restart.
constexpr Bits key_bytes = bytes(1, 5);
constexpr std::int64_t restart_key = 0x1E'EEE1'EE1E;

constexpr Signal serial = custom("serial", bytes(1, 6), describe_as_hex);
constexpr Signal flash_address = number("address", u32le(1));
constexpr Signal eeprom_address = number("address", u16le(1));

inline constexpr std::array interval_mask_flags{flag(2, 0, "status"), flag(2, 1, "taps"), flag(2, 2, "deltas")};
inline constexpr std::array reported_mask_flags{flag(4, 0, "status"), flag(4, 1, "taps"), flag(4, 2, "deltas")};
inline constexpr std::array restart_flags{flag(6, 0, "warm"), flag(6, 3, "clear_latches"), flag(6, 7, "cold")};
inline constexpr std::array<Name, 6> channel_names{{
    {0, "tap_6"}, {1, "tap_5"}, {2, "tap_4"}, {3, "tap_3"}, {4, "tap_2"}, {5, "tap_1"},
}};

inline constexpr Command get_version{0x01, Service::configuration,
    {"get_version", Length{8}, {}, Role::query},
    {"get_version", Length{8}, {
        custom("firmware", bytes(4, 3), describe_firmware),
        custom("hardware", bytes(1, 3), describe_hardware),
    }}};
inline constexpr Command get_serial{0x02, Service::configuration,
    {"get_serial", Length{8}, {}, Role::query},
    {"get_serial", Length{8}, {custom("serial", bytes(1, 6), describe_board_serial)}}};
inline constexpr Command get_label_1{0xB1, Service::configuration,
    {"get_label_1", Length{8}, {}, Role::query},
    {"get_label_1", Length{8}, {custom("part", bytes(1, 6), describe_as_text)}, Role::acknowledgement}};
inline constexpr Command get_label_2{0xB2, Service::configuration,
    {"get_label_2", Length{8}, {}, Role::query},
    {"get_label_2", Length{8}, {custom("part", bytes(1, 6), describe_as_text)}, Role::acknowledgement}};
inline constexpr Command get_label_3{0xB3, Service::configuration,
    {"get_label_3", Length{8}, {}, Role::query},
    {"get_label_3", Length{8}, {custom("part", bytes(1, 5), describe_as_text)}, Role::acknowledgement}};
inline constexpr Command set_master_node{0x0A, Service::configuration,
    {"set_master_node", Length{8}, {number("master_node", bytes(2, 3)), boolean("extended", u8(1))}, Role::command},
    {"set_master_node", Length{8}, {serial}, Role::acknowledgement}};
inline constexpr Command set_ucm_node{0x0B, Service::configuration,
    {"set_ucm_node", Length{8}, {number("ucm_node", bytes(2, 3)), boolean("extended", u8(1))}, Role::command},
    {"set_ucm_node", Length{8}, {}, Role::acknowledgement}};
// Here byte 7 is the new ID, and the reply comes from it.
inline constexpr Command set_module_id{0x0C, Service::configuration,
    {"set_module_id", Length{8}, {serial, number("new_module", module_byte)}, Role::command},
    {"set_module_id", Length{8}, {}, Role::acknowledgement}};
inline constexpr Command set_bitrate{0x0D, Service::configuration,
    {"set_bitrate", Length{8}, {number("bitrate", u16le(1), 1000_bps)}, Role::command},
    {"set_bitrate", Length{8}, {}, Role::acknowledgement}};
inline constexpr Command set_interval{0x10, Service::configuration,
    {"set_interval", Length{8}, {number("interval", u8(1), 50_ms), flags("messages", interval_mask_flags)}, Role::command},
    {"set_interval", Length{8}, {}, Role::acknowledgement}};
inline constexpr Command get_interval{0x11, Service::configuration,
    {"get_interval", Length{8}, {}, Role::query},
    {"get_interval", Length{8}, {
        number("interval", u8(1), 50_ms),
        number("interval_period", u16le(2)), // the document gives no unit
        flags("messages", reported_mask_flags),
    }}};
inline constexpr Command set_peak_delta_limit{0x14, Service::configuration,
    {"set_peak_delta_limit", Length{8}, {number("peak_delta_limit", u16le(1), 0.05_V)}, Role::command},
    {"set_peak_delta_limit", Length{8}, {}, Role::acknowledgement}};
inline constexpr Command calibrate{0x20, Service::configuration,
    {"calibrate", Length{8}, {
        choice("channel", u8(1), channel_names),
        number("reference", u16le(2), 0.01_V),
        custom("key", bytes(4, 3), describe_as_hex),
    }, Role::command},
    {"calibrate", Length{8}, {}, Role::acknowledgement}};
inline constexpr Command restart{0xA0, Service::configuration,
    {"restart", Length{8}, {flags("kind", restart_flags, u8(6))}, Role::command},
    {"restart", Length{8}, {serial}, Role::acknowledgement}};
inline constexpr Command load_defaults{0xA5, Service::configuration,
    {"load_defaults", Length{8}, {}, Role::command},
    {"load_defaults", Length{8}, {serial}, Role::acknowledgement}};

inline constexpr Command enter_bootloader{0xE0, Service::bootloader,
    {"enter_bootloader", Length{8}, {serial}, Role::command},
    {"enter_bootloader", Length{8}, {serial}, Role::acknowledgement}};
inline constexpr Command erase_page{0xE1, Service::bootloader,
    {"erase_page", Length{7}, {flash_address}, Role::command},
    {"erase_page", Length{7}, {}, Role::acknowledgement}};
inline constexpr Command fill_word{0xE2, Service::bootloader,
    {"fill_word", Length{7}, {flash_address, custom("data", bytes(5, 2), describe_as_hex)}, Role::command},
    {"fill_word", Length{7}, {}, Role::acknowledgement}};
inline constexpr Command program_page{0xE3, Service::bootloader,
    {"program_page", Length{7}, {flash_address}, Role::command},
    {"program_page", Length{7}, {}, Role::acknowledgement}};
inline constexpr Command read_flash{0xE4, Service::bootloader,
    {"read_flash", Length{7}, {flash_address}, Role::query},
    {"read_flash", Length{7}, {custom("data", bytes(1, 6), describe_as_hex)}, Role::acknowledgement}};
inline constexpr Command enter_application{0xE5, Service::bootloader,
    {"enter_application", Length{7}, {}, Role::command},
    {"enter_application", Length{7}, {}, Role::acknowledgement}};
inline constexpr Command read_eeprom{0xE6, Service::bootloader,
    {"read_eeprom", Length{7}, {eeprom_address}, Role::query},
    {"read_eeprom", Length{7}, {custom("data", u8(1), describe_as_hex)}, Role::acknowledgement}};
inline constexpr Command write_eeprom{0xE7, Service::bootloader,
    {"write_eeprom", Length{7}, {eeprom_address, custom("data", u8(3), describe_as_hex)}, Role::command},
    {"write_eeprom", Length{7}, {}, Role::acknowledgement}};
inline constexpr Command calculate_crc{0xE8, Service::bootloader,
    {"calculate_crc", Length{7}, {}, Role::query},
    {"calculate_crc", Length{7}, {number("crc", u16le(1))}, Role::acknowledgement}};
inline constexpr Command program_crc{0xE9, Service::bootloader,
    {"program_crc", Length{7}, {}, Role::command},
    {"program_crc", Length{7}, {number("crc", u16le(1))}, Role::acknowledgement}};

inline constexpr std::array commands{
    &fill_word, &read_flash, &erase_page, &program_page, &enter_bootloader, &enter_application, &read_eeprom,
    &write_eeprom, &calculate_crc, &program_crc, &get_version, &get_serial, &get_label_1, &get_label_2,
    &get_label_3, &set_master_node, &set_ucm_node, &set_module_id, &set_bitrate, &set_interval, &get_interval,
    &set_peak_delta_limit, &calibrate, &restart, &load_defaults,
};
inline constexpr std::array label_commands{&get_label_1, &get_label_2, &get_label_3};

inline constexpr auto command_names = [] {
    std::array<Name, commands.size()> names{};
    for (std::size_t index = 0; index < names.size(); ++index)
        names[index] = {commands[index]->code, commands[index]->request.name};
    return names;
}();

inline constexpr std::array<Name, 6> error_names{{
    {1, "invalid_format"},
    {2, "not_implemented"},
    {3, "invalid_parameter"},
    {4, "program_validation_failed"},
    {5, "eeprom_validation_failed"},
    {6, "command_failed"},
}};

constexpr std::uint8_t error_code = 0xEE;
inline constexpr Message error_reply{"error", Length{7, 8}, {
    choice("command", u8(1), command_names),
    choice("error", u8(2), error_names),
}, Role::acknowledgement};

// Once a second while the bootloader runs.
constexpr std::uint8_t heartbeat_code = 0xEA;
inline constexpr Message heartbeat{"bootloader_heartbeat", Length{2, 7}, {
    number("configuration_checksum", u8(1)),
}, Role::acknowledgement};

inline constexpr Message unknown_command{"unknown_command", Length{7, 8}, {number("code", u8(0))}, Role::command};
// clang-format on

constexpr const Command* command_for(std::uint8_t code, Service service) {
    for (const auto* command : commands) {
        if (command->code == code && command->service == service)
            return command;
    }
    return nullptr;
}

} // namespace canvolt::maxwell
