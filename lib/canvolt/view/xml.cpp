#include "canvolt/view/xml.hpp"

#include "canvolt/support/text.hpp"

namespace canvolt {

std::string xml_escaped(std::string_view raw) {
    std::string escaped;
    for (const char character : printable(raw))
        escaped +=
            contains("<>&\"", {&character, 1}) ? text("&#{};", int{character}) : std::string(1, character);
    return escaped;
}

} // namespace canvolt
