#include "canvolt/family/maxwell/maxwell.hpp"

#include "canvolt/support/error.hpp"

namespace canvolt::maxwell {
namespace {

constexpr Traits maxwell_traits{
    .name = "maxwell",
    .address = {{"module", 0, last_module}},
    .options = {{"master-node", "N", "the node in the host's identifiers (default 9)"},
                {"ucm-node", "N", "the node in the modules' identifiers (default 10)"},
                {"extended", "", "29-bit identifiers"},
                {"byte-order", "little|big", "of the cyclic messages (default little)"}},
};

} // namespace

Maxwell::Maxwell() : Family{maxwell_traits} {}

void Maxwell::set_option(std::string_view key, std::string_view value) {
    if (key == "master-node")
        options_.nodes.master = parse_number(key, value, 0, largest_extended_node);
    else if (key == "ucm-node")
        options_.nodes.ucm = parse_number(key, value, 0, largest_extended_node);
    else if (key == "extended")
        options_.nodes.extended = parse_switch(key, value);
    else
        options_.big_endian = parse_big_endian(value);
}

void Maxwell::check_options() const {
    const auto& nodes = options_.nodes;
    if (!nodes.extended && std::max(nodes.master, nodes.ucm) > largest_standard_node)
        fail(Status::usage, "a maxwell node above 15 needs 29-bit identifiers; add extended");
    if (nodes.master == nodes.ucm)
        fail(Status::usage, "master-node and ucm-node are both {}; they must differ", nodes.ucm);
}

std::string Maxwell::canonical_serial(std::string_view typed) const {
    if (const auto bytes = hex_to_bytes(typed); bytes && bytes->size() == Serial{}.size())
        return hex(*bytes);
    if (typed.size() != Label{}.size())
        fail(Status::usage,
             "'{}' is no maxwell serial; write the board's 12 hex digits or the label's 17 characters", typed);
    return upper(typed);
}

std::unique_ptr<Family> make_family() {
    return std::make_unique<Maxwell>();
}

} // namespace canvolt::maxwell
