#pragma once

// Maxwell BMOD0063 P125, firmware 1.34.
//
//     identifier = node << 7 | module << 3 | service
//
// The node is the sender's: the master's or the modules'. Module 0 is the broadcast from the master, and a
// factory-fresh module in the other direction.

#include "canvolt/can/frame.hpp"

namespace canvolt::maxwell {

enum class Service : std::uint8_t { status = 1, taps = 2, deltas = 3, bootloader = 6, configuration = 7 };

constexpr unsigned broadcast = 0;
constexpr unsigned unassigned = 0;
constexpr unsigned last_module = 15;
constexpr std::uint32_t largest_standard_node = 0xF;
constexpr std::uint32_t largest_extended_node = 0x3F'FFFF;

/// Takes LoadDefault whatever the nodes are set to.
constexpr std::array<CanId, 2> rescue_ids{{{0x7FC, false}, {0x1FFF'FFFC, true}}};

struct Nodes {
    std::uint32_t master = 0x9;
    std::uint32_t ucm = 0xA;
    bool extended = false;

    [[nodiscard]] constexpr CanId to_module(unsigned module, Service service) const {
        return id(master, module, service);
    }
    [[nodiscard]] constexpr CanId from_module(unsigned module, Service service) const {
        return id(ucm, module, service);
    }
    [[nodiscard]] constexpr bool is_master(CanId id) const {
        return id.extended == extended && id.value >> 7 == master;
    }
    [[nodiscard]] constexpr bool is_module(CanId id) const {
        return id.extended == extended && id.value >> 7 == ucm;
    }
    friend constexpr bool operator==(const Nodes&, const Nodes&) = default;

    [[nodiscard]] constexpr CanId id(std::uint32_t node, unsigned module, Service service) const {
        return {node << 7 | module << 3 | static_cast<unsigned>(service), extended};
    }
};

constexpr unsigned module_of(CanId id) {
    return id.value >> 3 & 0xF;
}
constexpr Service service_of(CanId id) {
    return static_cast<Service>(id.value & 0x7);
}
constexpr bool is_rescue(CanId id) {
    return id == rescue_ids[0] || id == rescue_ids[1];
}

struct Options {
    Nodes nodes;
    /// For the cyclic messages, whose byte order the document leaves out.
    bool big_endian = false;
};

} // namespace canvolt::maxwell
