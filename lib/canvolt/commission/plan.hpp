#pragma once

#include "canvolt/decode/selector.hpp"

namespace canvolt {

/// One device and the address that it is to have.
struct Assignment {
    Selector device;
    Address to;
    /// "plan.csv:3: ", to put before a message about it; or empty.
    std::string origin{};
};

constexpr std::size_t largest_plan = 1 << 20;

/// `to` is an address, with or without its family.
Assignment parse_assignment(std::string_view device, std::string_view to, const Families& families);

/// Reads a table with the columns `device` and `new`, as a spreadsheet saves it. Errors name the line.
std::vector<Assignment> parse_plan(std::string_view content, const std::string& name, const Families& families);

} // namespace canvolt
