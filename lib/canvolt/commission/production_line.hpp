#pragma once

#include "canvolt/poll/scanner.hpp"

namespace canvolt {

struct ProductionLine {
    const Family* family;
    /// The first address to give; by default the one after the factory's.
    std::optional<Address> first;
    std::optional<std::uint64_t> count;
    std::optional<Duration> span;
};

/// Gives each factory-fresh device that appears the next free address. No address is given twice, even if its
/// device has been unplugged.
void address_newcomers(Scanner& scanner, const ProductionLine& line, const OnChange& report);

} // namespace canvolt
