#pragma once

#include "canvolt/commission/rack/rack.hpp"

namespace canvolt {

constexpr std::size_t largest_serials_file = 256 << 10;

/// A label or a board's serial, as records show it. Throws a usage error.
std::string parse_serial(std::string_view typed, const Family& family);

/// Gives the rack's slots their serials from a list with one on each line, in place of those in the rack file.
/// Slots of a family that states no serial are skipped. Each mistake is a usage error with `name` and the line.
void parse_serials(std::string_view content, const std::string& name, Rack& rack);

/// The same from a file, or from standard input for `-`. On a terminal it calls `prompt` for each slot, and
/// ends after the last one, since a barcode scanner cannot type Ctrl-D.
void read_serials(const std::string& path, Rack& rack,
                  const std::function<void(const std::string&)>& prompt = {});

} // namespace canvolt
