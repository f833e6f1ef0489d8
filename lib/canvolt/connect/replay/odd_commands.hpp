#pragma once

#include "canvolt/family/registry.hpp"
#include "canvolt/protocol/client.hpp"

namespace canvolt {

/// Finds the commands that are not quite as documented, such as padded ones. A device may act on them anyway.
class OddCommands {
public:
    /// Nothing is sent on the bus.
    OddCommands(const Families& families, Bus& bus);

    /// The device and what it would take the frame for. Empty if none would, or if it reads as no command.
    [[nodiscard]] std::string describe(const Frame& frame) const;

private:
    Session session_;
    std::vector<std::unique_ptr<Family>> defaults_;
    std::vector<std::unique_ptr<Client>> clients_;
};

} // namespace canvolt
