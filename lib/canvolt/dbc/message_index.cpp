#include "canvolt/dbc/message_index.hpp"

namespace canvolt::dbc {
namespace {

/// The identifier without its priority; also without its destination; and also without its source.
std::array<std::uint32_t, 3> j1939_keys(std::uint32_t id) {
    constexpr std::uint32_t first_broadcast_format = 240;
    const auto unranked = id & 0x03FF'FFFF;
    const auto undirected = (id >> 16 & 0xFF) < first_broadcast_format ? unranked & ~0xFF00U : unranked;
    return {unranked, undirected, undirected & ~0xFFU};
}

} // namespace

MessageIndex::MessageIndex(const Database& database) : standard_(CanId::largest_standard + 1, none) {
    std::uint16_t index = 0;
    for (const auto& message : database) {
        (message.id.extended ? extended_[message.id.value] : standard_[message.id.value]) = index;
        const auto keys = j1939_keys(message.id.value);
        for (std::size_t level = 0; message.is_j1939 && level < keys.size(); ++level) {
            if (const auto [entry, is_new] = j1939_.at(level).emplace(keys.at(level), index); !is_new)
                entry->second = none;
        }
        ++index;
    }
}

std::uint16_t MessageIndex::find_extended(std::uint32_t id) const {
    if (const auto exact = extended_.find(id); exact != extended_.end())
        return exact->second;
    const auto keys = j1939_keys(id);
    for (std::size_t level = 0; level < keys.size(); ++level) {
        if (const auto near = j1939_.at(level).find(keys.at(level)); near != j1939_.at(level).end())
            return near->second;
    }
    return none;
}

} // namespace canvolt::dbc
