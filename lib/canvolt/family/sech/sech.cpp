#include "canvolt/family/sech/sech.hpp"

#include "canvolt/support/error.hpp"

namespace canvolt::sech {
namespace {

constexpr Traits sech_traits{
    .name = "sech",
    .address = {{"string", 0, last_string}, {"module", 0, last_module}},
    .storage = Storage::capacitor,
    .in_strings = true,
    .cell_sum = {cell_count, {18, 1}},
    .cells_measured_above = {30, 0},
    .self_checks = {{keys::live_count, SelfCheck::Kind::moves, "frozen",
                     "its live count does not change, so its values may be old"},
                    {"error_code", SelfCheck::Kind::gets_no_new_code, "alarm", "it had an error", "error"}},
    .shortest_period = 50ms,
    .unique_serials = true,
    .unassigned = unassigned,
    .options = {{"offset", "N", "added to every identifier (default 0)"},
                {"extended", "", "29-bit identifiers"}},
    .settings = {{"automatic", "on|off, or of status,cell_summary,details,cells",
                  "what is sent without being asked"},
                 {"cycle", "50ms to 10000ms in steps of 10ms", "between automatic sendings (default 500ms)"}},
    .configuration = {{"automatic", SettingKind::observed}, {"cycle", SettingKind::observed}},
    .cyclic = {"cycle", 10ms, 10s, {"status", "cell_summary", "details", "cells"}, "automatic"},
    .resets = {"warm", "bootloader"},
    .cannot = {{Operation::set_id,
                "the command that sets the ID is not published; use the vendor's ESM Configuration tool"},
               {Operation::set_baud,
                "the command that sets the bit rate is not published; use the vendor's ESM Configuration tool"},
               {Operation::unlock,
                "no unlock is published; parameters are set with the vendor's ESM Configuration tool"},
               {Operation::flash,
                "the bootloader's protocol is not published; ask the vendor for its firmware update tool"}},
    .bench = "sech:2.9 serial=4710\n"
             "sech:2.10 serial=4711 weak-cell=17\n",
};

} // namespace

Sech::Sech() : Family{sech_traits} {}

void Sech::set_option(std::string_view key, std::string_view value) {
    if (key == "offset")
        identifiers_.offset = parse_number(key, value, 0, CanId::largest_extended - CanId::largest_standard);
    else
        identifiers_.extended = parse_switch(key, value);
}

void Sech::check_options() const {
    if (!identifiers_.of(Protocol::service_reply, {1, 1}).valid())
        fail(Status::usage, "sech offset {:#x} leaves the 11-bit range; add extended", identifiers_.offset);
}

std::vector<RequiredMessage> Sech::required_messages(Address /*device*/, std::size_t /*parts*/) const {
    RequiredMessage all_cells{cells.front()->name, RequiredMessage::Kind::optional};
    for (unsigned first = 1; first <= cell_count; first += 3)
        all_cells.keys.push_back(text("cell_{}", first));
    return {{status.name, RequiredMessage::Kind::essential},
            {cell_summary.name, RequiredMessage::Kind::optional},
            {details.name, RequiredMessage::Kind::optional},
            all_cells};
}

std::optional<double> Sech::rated_voltage(const Record& /*reading*/) const {
    return 144;
}

std::unique_ptr<Family> make_family() {
    return std::make_unique<Sech>();
}

} // namespace canvolt::sech
