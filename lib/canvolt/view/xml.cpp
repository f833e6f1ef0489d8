#include "canvolt/view/xml.hpp"

#include "canvolt/support/text.hpp"
#include "canvolt/support/utf8.hpp"

namespace canvolt {

std::string xml_escaped(std::string_view raw) {
    std::string escaped;
    for (const char character : readable(raw))
        escaped +=
            contains("<>&\"", {&character, 1}) ? text("&#{};", int{character}) : std::string(1, character);
    return escaped;
}

} // namespace canvolt
