#pragma once

#include "canvolt/commission/rack/rack.hpp"
#include "canvolt/support/diagnostic.hpp"

namespace canvolt {

constexpr std::size_t largest_rack_file = 256 << 10;

/// Reads a rack file. `path` is for messages, and for finding the images. Each mistake is a usage error with
/// its line. Where the file moves a family to other identifiers, `families` is told so, as by `-f`.
Rack parse_rack(std::string_view content, const std::string& path, Families& families);
Rack read_rack(const std::string& path, Families& families);

/// Reads the firmware images that the file names. Only `apply` needs them.
void load_images(Rack& rack, const Notify& notify);

} // namespace canvolt
