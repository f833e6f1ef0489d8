#pragma once

#include "canvolt/dbc/database.hpp"

#include <unordered_map>

namespace canvolt::dbc {

/// Finds the message for an identifier.
///
/// A J1939 message is also found at another priority, then for another destination, then from another source.
/// Where two messages would fit equally well, neither is taken.
class MessageIndex {
public:
    explicit MessageIndex(const Database& database);

    /// Its place in the database.
    [[nodiscard]] std::optional<std::uint16_t> find(CanId id) const {
        const auto index =
            id.extended ? find_extended(id.value) : standard_[id.value & CanId::largest_standard];
        return index == none ? std::nullopt : std::optional{index};
    }

private:
    static constexpr std::uint16_t none = 0xFFFF;
    using Map = std::unordered_map<std::uint32_t, std::uint16_t>;

    [[nodiscard]] std::uint16_t find_extended(std::uint32_t id) const;

    std::vector<std::uint16_t> standard_;
    Map extended_;
    /// By ever less of the identifier.
    std::array<Map, 3> j1939_;
};

} // namespace canvolt::dbc
