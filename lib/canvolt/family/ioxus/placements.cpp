#include "canvolt/family/ioxus/ioxus.hpp"
#include "canvolt/support/text.hpp"

namespace canvolt::ioxus {

std::vector<Placement> Ioxus::placements(Address address, const Record& known) const {
    const Device device{name(), address};
    const auto* stated = rating_for(value_of(rating_names, known["module_voltage"]).value_or(0));
    const auto* rating = stated != nullptr ? stated : options_.rating;
    const auto prefix = text("module_{}_", address.second);
    std::vector<Placement> all;
    all.reserve(replies.size());
    for (const auto& reply : replies) {
        all.push_back({device, make_id(reply.data_id, address.first, Type::reply), reply.message, u8(0),
                       address.second, prefix, 0, options_.big_endian,
                       rating != nullptr ? std::optional{rating->count} : std::nullopt});
    }
    // Module and command together select the meaning.
    for (const auto* command : commands) {
        all.push_back({device, make_id(0, address.first, command->type), &command->message, u16le(0),
                       command->code << 8 | address.second, text("{}{}_", prefix, command->message.name)});
    }
    return all;
}

} // namespace canvolt::ioxus
