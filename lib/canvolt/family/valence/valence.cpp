#include "canvolt/family/valence/valence.hpp"

#include "canvolt/support/text.hpp"

namespace canvolt::valence {
namespace {

constexpr Traits valence_traits{
    .name = "valence",
    .address = {{"BMS", 1, last_bms}, {"module", 1, last_module}},
    .nested = true,
    .talk_cycle = 3700ms,
    .options = {{"voltage-scale", "1|2|3|4", "volts for one count of the pack's voltage"}},
    .settings = {{"mode", "standby|charge|drive", "closes the contactors for as long as canvolt runs"},
                 {"insulation", "measure", "measures the insulation resistance"}},
    .cannot = {{Operation::set_id,
                "no command for it is published; use the vendor's Configuration and Monitoring software"},
               {Operation::set_baud,
                "no command for it is published; use the vendor's Configuration and Monitoring software"},
               {Operation::unlock,
                "no unlock is published; use the vendor's Configuration and Monitoring software"},
               {Operation::reset, "there is no reset command; cycle the BMS's ignition supply"},
               {Operation::flash,
                "the update protocol is not published; use the vendor's BMS Firmware Update and "
                "Configuration screen"}},
    .bench = "valence:1 modules=4 weak-cell=10\n",
};

} // namespace

Valence::Valence() : Family{valence_traits} {}

void Valence::set_option(std::string_view key, std::string_view value) {
    voltage_scale_ = Scale{static_cast<std::int32_t>(parse_number(key, value, 1, 4)), 1, 0, "V"};
}

std::string Valence::canonical_serial(std::string_view typed) const {
    // The vendor's tool shows R2-C-12-36-1234. The first two parts come from a table that is not published.
    const auto parts = split(typed, '-');
    return upper(parts.size() == 5 ? typed.substr(parts[0].size() + parts[1].size() + 2) : typed);
}

std::unique_ptr<Family> make_family() {
    return std::make_unique<Valence>();
}

} // namespace canvolt::valence
