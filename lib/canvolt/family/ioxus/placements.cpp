#include "canvolt/family/ioxus/ioxus.hpp"
#include "canvolt/support/text.hpp"

namespace canvolt::ioxus {
namespace {

BlankFrame blank_command(const Command& command, unsigned group, unsigned module) {
    BlankFrame blank{make_id(0, group, command.type), command.message};
    blank.put(u8(0), module).put(u8(1), command.code);
    blank.allowed = {{"new_module", 1, last_module}, {"new_group", 0, last_group}};
    blank.defaults = {{"new_group", "1"}};
    return blank;
}

} // namespace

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

std::vector<BlankFrame> Ioxus::blank_frames(Address address) const {
    std::vector<BlankFrame> all;
    if (address.is_everyone()) {
        // The factory's group comes first, so that it is used when none is given.
        for (unsigned index = 0; index <= last_group; ++index) {
            const unsigned group = index < 2 ? 1 - index : index;
            for (const auto* command : commands)
                all.emplace_back(blank_command(*command, group, whole_group)).implied = {"group",
                                                                                         std::to_string(group)};
        }
        return all;
    }
    for (const auto& reply : replies) {
        auto& blank = all.emplace_back(make_id(reply.data_id, address.first, Type::reply), *reply.message);
        blank.put(u8(0), address.second).put(u8(1), reply.echo(address.first));
        blank.page = reply.data_id;
        blank.swapped = options_.big_endian;
        blank.count_scale = options_.rating != nullptr ? std::optional{options_.rating->count} : std::nullopt;
    }
    for (const auto* command : commands)
        all.push_back(blank_command(*command, address.first, address.second));
    return all;
}

} // namespace canvolt::ioxus
