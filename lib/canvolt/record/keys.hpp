#pragma once

// The names by which code that knows no vendor finds its way in a record. A family that has one of these
// quantities must use the name given here, and then read, check, health, monitor and plot all work with it.

#include <string_view>

namespace canvolt::keys {

// Identity.
inline constexpr std::string_view serial = "serial";
inline constexpr std::string_view label = "label";
inline constexpr std::string_view firmware = "firmware";
/// False when a BMS has lost this module.
inline constexpr std::string_view present = "present";

// The device as a whole.
inline constexpr std::string_view voltage = "voltage_V";
/// In place of `voltage` while the scale is unknown.
inline constexpr std::string_view voltage_counts = "voltage_counts";
inline constexpr std::string_view current = "current_A";
inline constexpr std::string_view soc = "soc_pct";
inline constexpr std::string_view temperature = "temperature_C";
inline constexpr std::string_view temperature_max = "temperature_max_C";
inline constexpr std::string_view temperature_min = "temperature_min_C";
/// A list of names. Several messages of one device may each have one.
inline constexpr std::string_view alarms = "alarms";
/// Goes up by one with each message that holds it, from 0 to 255 and round again.
inline constexpr std::string_view live_count = "live_count";

// Cells are `cell_N_V`, from 1. The stem is for `Key{stem, number, unit}` and `index_in`.
inline constexpr std::string_view cell_stem = "cell";
inline constexpr std::string_view cell_max = "cell_max_V";
inline constexpr std::string_view cell_min = "cell_min_V";
inline constexpr std::string_view cell_spread = "cell_spread_V";
/// False while the device does not measure its cells.
inline constexpr std::string_view cells_measured = "cells_measured";
inline constexpr std::string_view balancing = "balancing";
inline constexpr std::string_view balancing_cells = "balancing_cells";

// Taps are `tap_N_V`, from 1, each measured from the negative terminal. A section lies between two
// neighbouring taps, and the last one between the highest tap and `voltage`.
inline constexpr std::string_view tap_stem = "tap";
/// The highest and lowest section and their difference, as canvolt computes them from the taps.
inline constexpr std::string_view tap_max = "tap_max_V";
inline constexpr std::string_view tap_min = "tap_min_V";
inline constexpr std::string_view tap_spread = "tap_spread_V";
/// The highest and lowest section and their difference, as the device itself reports them.
inline constexpr std::string_view delta_max = "delta_max_V";
inline constexpr std::string_view delta_min = "delta_min_V";
inline constexpr std::string_view peak_delta = "peak_delta_V";

// Modules in series.
inline constexpr std::string_view string_voltage = "string_voltage_V";
inline constexpr std::string_view string_modules = "string_modules";

// In a host's request.
/// The messages that it asks for or turns on.
inline constexpr std::string_view messages = "messages";
/// In a broadcast: the first address part of those that it is for, in either vendor's word for it.
inline constexpr std::string_view group = "group";
inline constexpr std::string_view string = "string";
/// The period that it sets, in either vendor's word for it. 0 turns sending off.
inline constexpr std::string_view interval = "interval_ms";
inline constexpr std::string_view cycle = "cycle_ms";

// In a merged reading.
inline constexpr std::string_view state = "state";
/// The messages that have timed out.
inline constexpr std::string_view stale = "stale";

} // namespace canvolt::keys

namespace canvolt::messages {

/// A request that changes nothing. `get_status` asks for the message `status`.
inline constexpr std::string_view query_prefix = "get_";
/// A report that only a device in its bootloader sends.
inline constexpr std::string_view bootloader_prefix = "bootloader_";
/// A request that restarts the device.
inline constexpr std::string_view restart = "restart";
/// All of a device's latest values, merged.
inline constexpr std::string_view reading = "reading";

} // namespace canvolt::messages
