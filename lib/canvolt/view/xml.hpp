#pragma once

#include <string>
#include <string_view>

namespace canvolt {

/// For text and for attributes in double quotes. Bytes outside ASCII become `\xNN`, since their encoding is
/// unknown.
std::string xml_escaped(std::string_view raw);

} // namespace canvolt
