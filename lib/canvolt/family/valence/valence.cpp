#include "canvolt/family/valence/valence.hpp"

#include "canvolt/support/text.hpp"

namespace canvolt::valence {
namespace {

constexpr Traits valence_traits{
    .name = "valence",
    .address = {{"BMS", 1, last_bms}, {"module", 1, last_module}},
    .storage = Storage::battery,
    .nested = true,
    .fewest_cells = fewest_cells,
    .self_checks = {{keys::present, SelfCheck::Kind::is_true, "lost", "its BMS lost it"},
                    {"opening_request", SelfCheck::Kind::is_false, "alarm", "it asked to open its contactor",
                     "opening_request"},
                    {"modules_online", SelfCheck::Kind::counts_parts, "count", "modules"},
                    one_series(keys::soc, 100)},
    // The three packets of an identity come each round.
    .shortest_period = round_time / 4,
    .sends_several_messages = true,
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

std::vector<RequiredMessage> Valence::required_messages(Address device, std::size_t parts) const {
    constexpr auto slow_period = 6 * round_time;
    if (device.parts == 1)
        return {{status.name, RequiredMessage::Kind::essential, round_time},
                {info.name, RequiredMessage::Kind::always, round_time},
                {trace.name, RequiredMessage::Kind::always, round_time},
                {presence.name, RequiredMessage::Kind::optional, slow_period},
                {sanity.name, RequiredMessage::Kind::optional, slow_period}};
    // Each round brings the cells of three modules. A short log may not show how many there are.
    const auto rounds = (std::max<std::int64_t>({static_cast<std::int64_t>(parts), device.second, 9}) + 2) / 3;
    return {{cells.front()->name,
             RequiredMessage::Kind::always,
             rounds * round_time,
             {"cell_1", "cell_2", "cell_3", "cell_4"}},
            {current.name, RequiredMessage::Kind::always, slow_period},
            {temperature.name, RequiredMessage::Kind::always, slow_period},
            {soc.name, RequiredMessage::Kind::always, slow_period},
            {board_temperature.name, RequiredMessage::Kind::optional, slow_period}};
}

std::unique_ptr<Family> make_family() {
    return std::make_unique<Valence>();
}

} // namespace canvolt::valence
