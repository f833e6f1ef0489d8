#pragma once

#include "canvolt/poll/scanner.hpp"

namespace canvolt {

/// Reads `KEY=VALUE` words. Throws for a bad one, before anything is sent.
Settings parse_settings(const Family& family, std::span<const std::string> words);
void change_settings(Scanner& scanner, const Selector& selector, const Settings& settings,
                     std::optional<Duration> hold, const OnChange& report);
/// The same for several devices of one family, as when two of three BMS are held in a mode.
void change_settings(Scanner& scanner, std::span<const Selector> selectors, const Settings& settings,
                     std::optional<Duration> hold, const OnChange& report);

/// A `setting` record for each key of each selected device: its value, its range and its meaning.
void list_settings(Scanner& scanner, const Selector& selector, RecordSink& results);

/// Opens the protected settings, at the family's usual level if none is given. Level 0 locks them.
void unlock_devices(Scanner& scanner, const Selector& selector, std::optional<unsigned> level,
                    const OnChange& report);

} // namespace canvolt
