#include "canvolt/logfile/channels.hpp"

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

bool is_bus_name(std::string_view name) {
    return !name.empty() && name.size() <= longest_bus_name && std::ranges::all_of(name, is_printable) &&
           !contains(name, " ");
}

} // namespace canvolt
