#include "canvolt/logread/channels.hpp"

#include "canvolt/can/frame.hpp"
#include "canvolt/support/text.hpp"

#include <algorithm>

namespace canvolt {

std::string_view Channels::add(std::uint64_t number) {
    if (known_.empty())
        first_ = std::min(first_, number);
    const auto name = bus_name(number >= first_ ? text("can{}", number - first_) : text("channel{}", number));
    known_.push_back({number, name});
    return name;
}

std::string_view Channels::name(std::string_view label) {
    if (label.empty())
        return name(first_);
    if (const auto number =
            to_unsigned(equal_ignoring_case(label.substr(0, 2), "ch") ? label.substr(2) : label))
        return name(*number);
    // Descriptions of one adapter's channels differ at the end.
    std::string plain{label.substr(label.size() - std::min(label.size(), longest_bus_name))};
    std::ranges::replace_if(
        plain, [](char letter) { return letter == ' ' || !is_printable(static_cast<unsigned char>(letter)); },
        '_');
    return bus_name(plain);
}

bool is_bus_name(std::string_view name) {
    return !name.empty() && name.size() <= longest_bus_name && std::ranges::all_of(name, is_printable) &&
           !contains(name, " ");
}

} // namespace canvolt
