#pragma once

#include <string>
#include <string_view>

namespace canvolt {

/// `text` as it is if it is UTF-8. Otherwise it is taken for Windows-1252, which includes Latin-1.
std::string to_utf8(std::string_view text);

/// `text` with `\xNN` for each byte of a control character or of malformed UTF-8. What is left is safe on a
/// terminal and valid in JSON and XML.
std::string readable(std::string_view text);

/// The longest start of UTF-8 `text` that has at most `size` bytes and cuts no character in two.
std::string_view utf8_prefix(std::string_view text, std::size_t size);

} // namespace canvolt
