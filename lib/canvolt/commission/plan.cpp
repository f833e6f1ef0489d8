#include "canvolt/commission/plan.hpp"

#include "canvolt/support/csv.hpp"
#include "canvolt/support/error.hpp"

namespace canvolt {
namespace {

struct Columns {
    char separator;
    std::size_t device;
    std::size_t to;
};

/// Removes all up to and including the header row.
std::optional<Columns> take_header(std::string_view& rest) {
    for (; !rest.empty(); rest = cut(rest, '\n').after.value_or("")) {
        for (const char separator : csv_separators) {
            auto line = cut(rest, '\n').before;
            const auto cells = take_csv_row(line, separator);
            const auto column = [&cells](std::string_view name) {
                return static_cast<std::size_t>(std::ranges::find(cells, name, lower) - cells.begin());
            };
            if (std::max(column("device"), column("new")) < cells.size()) {
                take_csv_row(rest, separator);
                return Columns{separator, column("device"), column("new")};
            }
        }
    }
    return std::nullopt;
}

/// Takes off what people put around a cell to keep it text: `'007` or `="007"`.
std::string_view without_guard(std::string_view cell) {
    if (cell.starts_with("=\"") && cell.size() > 2 && cell.ends_with('"'))
        return cell.substr(2, cell.size() - 3);
    return cell.substr(cell.starts_with('\'') ? 1 : 0);
}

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
    auto rest = content;
    const auto columns = take_header(rest);
    if (!columns)
        fail(Status::usage, "{} has no header row with the columns 'device' and 'new'{}", name,
             content.starts_with("PK") ? "; it is a workbook, so save it as CSV" : "");

    std::vector<Assignment> plan;
    std::ptrdiff_t line = 1;
    for (auto counted = content; !rest.empty();) {
        line += std::ranges::count(counted.substr(0, counted.size() - rest.size()), '\n');
        counted = rest;
        auto cells = take_csv_row(rest, columns->separator);
        const bool is_comment = cells.front().starts_with('#');
        cells.resize(std::max({cells.size(), columns->device + 1, columns->to + 1}));
        const auto device = without_guard(cells[columns->device]);
        const auto to = without_guard(cells[columns->to]);
        if (is_comment || (device.empty() && to.empty()) || equal_ignoring_case(device, "device"))
            continue;
        const auto origin = text("{}:{}: ", name, line);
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
