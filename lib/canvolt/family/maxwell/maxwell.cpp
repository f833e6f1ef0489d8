#include "canvolt/family/maxwell/maxwell.hpp"

#include "canvolt/support/error.hpp"

namespace canvolt::maxwell {
namespace {

constexpr Traits maxwell_traits{
    .name = "maxwell",
    .address = {{"module", 0, last_module}},
    .storage = Storage::capacitor,
    .taps = 5,
    .widest_tap_spread = {10, 0}, // the highest peak-delta-limit
    .self_checks = {one_series(keys::voltage, 125)},
    .clamps = {{"temperature_C", -40, std::nullopt}},
    .shortest_period = 50ms,
    .unique_serials = true,
    .unassigned = Address{unassigned},
    .factory_address = Address{unassigned},
    .bitrates = {125_kbps, 250_kbps, 500_kbps},
    .factory_rate = 250_kbps,
    .options = {{"master-node", "N", "the node in the host's identifiers (default 9)"},
                {"ucm-node", "N", "the node in the modules' identifiers (default 10)"},
                {"extended", "", "29-bit identifiers"},
                {"byte-order", "little|big", "of the cyclic messages (default little)"}},
    .settings = {{"interval", "off, 50ms to 12750ms in steps of 50ms", "between rounds of cyclic messages"},
                 {"mask", "0 to 7, or of status,taps,deltas", "which cyclic messages are sent"},
                 {"peak-delta-limit", "0V to 10V in steps of 0.05V", "above which the peak_delta alarm is set"},
                 {"master-node", "0 to 15, or to 0x3FFFFF with extended", "the node in the host's identifiers"},
                 {"ucm-node", "0 to 15, or to 0x3FFFFF with extended", "the node in the module's identifiers"},
                 {"extended", "on|off", "29-bit identifiers"},
                 {"calibrate-tap", "1 to 6", "the tap to calibrate, with the next two keys"},
                 {"calibrate-voltage", "0V to 140V in steps of 0.01V", "what is applied to that tap"},
                 {"calibration-key", "6 hex digits", "from the vendor"}},
    .configuration = {{"interval", SettingKind::queried},
                      {"mask", SettingKind::queried},
                      {"peak-delta-limit", SettingKind::write_only},
                      {"master-node", SettingKind::identifier},
                      {"ucm-node", SettingKind::identifier},
                      {"extended", SettingKind::identifier}},
    .cyclic = {"interval", 50ms, 12750ms, {"status", "taps", "deltas"}, "mask", "set_interval"},
    .resets = {"warm", "cold", "clear-latches", "factory", "rescue"},
    // An inference from the bit timing and the commands. The top 8 KiB of each can be bootloader.
    .chips = {{"at90can32", 256, 24 << 10, 1 << 10},
              {"at90can64", 256, 56 << 10, 2 << 10},
              {"at90can128", 256, 120 << 10, 4 << 10}},
    .bench = "maxwell:0 serial=015E20440900 label=M12530P08360D0025\n"
             "maxwell:1 serial=015E20440700 label=M12530P08360D0023\n"
             "maxwell:3 serial=015E20440800 label=M12530P08360D0024 weak-cell=11\n",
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
    require_valid(options_.nodes);
}

void require_valid(const Nodes& nodes) {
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
             "'{}' is not a maxwell serial; write the board's 12 hex digits or the label's 17 characters",
             typed);
    return upper(typed);
}

std::vector<RequiredMessage> Maxwell::required_messages(Address /*device*/, std::size_t /*parts*/) const {
    return {{status.name, RequiredMessage::Kind::essential},
            {taps.name, RequiredMessage::Kind::optional},
            {deltas.name, RequiredMessage::Kind::optional}};
}

std::optional<double> Maxwell::rated_voltage(const Record& /*reading*/) const {
    return 125;
}

std::unique_ptr<Family> make_family() {
    return std::make_unique<Maxwell>();
}

} // namespace canvolt::maxwell
