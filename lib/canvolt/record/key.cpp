#include "canvolt/record/key.hpp"

#include "canvolt/support/text.hpp"
#include "canvolt/support/utf8.hpp"

namespace canvolt {

std::string declared_text(std::string_view raw) {
    if (std::ranges::all_of(raw, [](char letter) { return is_printable(static_cast<unsigned char>(letter)); }))
        return std::string{raw.substr(0, longest_declared_text)};
    return std::string{utf8_prefix(readable(to_utf8(raw)), longest_declared_text)};
}

KeyName::KeyName(std::string words)
    : text{std::move(words)}, is_word{std::ranges::all_of(text, [](char letter) {
          return (letter >= '0' && letter <= '9') || (letter >= 'A' && letter <= 'Z') ||
                 (letter >= 'a' && letter <= 'z') || letter == '_' || letter == '.';
      })} {}

} // namespace canvolt
