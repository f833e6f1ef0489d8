#include "canvolt/family/brusa/brusa.hpp"

namespace canvolt::brusa {
namespace {

constexpr std::string_view only_controlled =
    "over CAN a charger only takes its BMS's control message; use the vendor's own software";

constexpr Traits brusa_traits{
    .name = "brusa",
    .address = {{"BMS", 1, last_bms}, {"charger", 1, last_charger}},
    .self_checks = {one_series(keys::voltage, 500)},
    // No document at hand gives its periods; this is half of the simulated one, and an assumption.
    .shortest_period = 50ms,
    .sends_several_messages = true,
    .has_serial = false,
    .cannot = {{Operation::set_id, only_controlled},
               {Operation::set_baud, only_controlled},
               {Operation::unlock, only_controlled},
               {Operation::set, only_controlled},
               {Operation::reset, only_controlled},
               {Operation::flash, only_controlled},
               {Operation::tell_version,
                "no message holds the firmware version; use the vendor's own software"}},
    .bench = "brusa:1.1\n",
};

} // namespace

Brusa::Brusa() : Family{brusa_traits} {}

std::vector<RequiredMessage> Brusa::required_messages(Address /*device*/, std::size_t /*parts*/) const {
    return {{status.name, RequiredMessage::Kind::essential},
            {actual.name, RequiredMessage::Kind::always},
            {temperatures.name, RequiredMessage::Kind::optional},
            {errors.name, RequiredMessage::Kind::optional}};
}

std::unique_ptr<Family> make_family() {
    return std::make_unique<Brusa>();
}

} // namespace canvolt::brusa
