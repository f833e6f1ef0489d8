#pragma once

#include "canvolt/poll/scanner.hpp"

namespace canvolt {

/// Reads `KEY=VALUE` words. Throws for a bad one, before anything is sent.
Settings parse_settings(const Family& family, std::span<const std::string> words);
void change_settings(Scanner& scanner, const Selector& selector, const Settings& settings,
                     std::optional<Duration> hold, const OnChange& report);

} // namespace canvolt
