#pragma once

#include <string>
#include <string_view>

namespace canvolt {

/// For text and for attributes in double quotes. Controls, and bytes that are no UTF-8, become `\xNN`.
std::string xml_escaped(std::string_view raw);

} // namespace canvolt
