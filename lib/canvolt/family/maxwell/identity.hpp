#pragma once

// Versions and the two serial numbers, in words.

#include "canvolt/record/record.hpp"

namespace canvolt::maxwell {

using Serial = std::array<std::uint8_t, 6>;
/// Printed on the module; all zeros on a spare board.
using Label = std::array<std::uint8_t, 17>;

/// Versions come lowest digit first: 04 03 01 is 1.34.
void describe_firmware(Record& record, const Key& key, std::span<const std::uint8_t> bytes);
void describe_hardware(Record& record, const Key& key, std::span<const std::uint8_t> bytes);

/// Product, date (YYDDD as a number), location letter, number of the day.
void describe_board_serial(Record& record, const Key& key, std::span<const std::uint8_t> bytes);
/// M, volts (3), hundreds of farads (2), product letter, YY, DDD, location letter, number (4).
void describe_label(Record& record, const Label& label);

} // namespace canvolt::maxwell
