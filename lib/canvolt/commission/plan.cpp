#include "canvolt/commission/plan.hpp"

#include "canvolt/commission/plan_table.hpp"
#include "canvolt/support/error.hpp"

namespace canvolt {
namespace {

void reject_scientific(std::string_view cell) {
    const auto serial = lower(cut(cell, '@').after.value_or(cell));
    if (!serial.empty() && is_digit(serial.front()) && contains(serial, "e+"))
        fail(Status::usage,
             "'{}' is a serial that a spreadsheet has turned into a number, losing digits; format the "
             "column as text and enter it again",
             cell);
}

/// Undoes a spreadsheet's number formats: a decimal comma, and the decimals of `3.00`.
std::string plain_address(std::string_view cell, const Family& family) {
    std::string address{cell};
    std::ranges::replace(address, ',', '.');
    const auto [whole, decimals] = cut(address, '.');
    if (family.traits().address.size() == 1 && decimals && to_unsigned(*decimals) == 0U)
        address.resize(whole.size());
    return address;
}

Assignment parse_row(std::string_view device, std::string_view to, const Families& families) {
    reject_scientific(device);
    if (device.empty() || to.empty())
        fail(Status::usage, "the column '{}' is empty", device.empty() ? "device" : "new");
    std::string selector{device};
    if (device.find_first_of(":@") == std::string_view::npos && std::ranges::any_of(device, is_digit)) {
        if (families.in_use().size() != 1)
            fail(Status::usage, "'{0}' lacks its family; write FAMILY@{0}, or name one family with -f", device);
        selector = text("{}@{}", families.in_use().front()->name(), device);
    }
    return parse_assignment(selector, plain_address(to, *parse_selector(selector, families).family), families);
}

} // namespace

Assignment parse_assignment(std::string_view device, std::string_view to, const Families& families) {
    const auto selector = parse_selector(device, families);
    selector.family->require(Operation::set_id);
    if (const auto [family, address] = cut(to, ':');
        address && equal_ignoring_case(trim(family), selector.family->name()))
        to = trim(*address);
    return {selector, selector.family->parse_address(to)};
}

std::vector<Assignment> parse_plan(std::string_view content, const std::string& name,
                                   const Families& families) {
    std::vector<Assignment> plan;
    for (const auto& [device, to, origin] : read_plan_table(content, name, families)) {
        try {
            plan.push_back(parse_row(device, to, families));
            plan.back().origin = origin;
        } catch (const Error& error) {
            throw Error{error.status(), origin + error.what()};
        }
    }
    if (plan.empty())
        fail(Status::usage, "{} has no rows under its header", name);
    return plan;
}

} // namespace canvolt
