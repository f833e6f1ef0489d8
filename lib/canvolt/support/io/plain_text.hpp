#pragma once

#include "canvolt/support/io/input.hpp"

namespace canvolt {

/// Text as people save it, made plain: UTF-16 and UTF-32 become UTF-8, byte-order marks go, CRLF and CR become
/// LF, and no-break spaces become spaces. Every text format is read through this.
std::unique_ptr<Input> plain_text(std::unique_ptr<Input> input);

/// The whole of a small text file, made plain.
std::string read_text_file(const std::string& path, std::size_t limit);

} // namespace canvolt
