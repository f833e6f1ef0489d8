#include "canvolt/family/ioxus/ioxus.hpp"

#include "canvolt/support/error.hpp"

namespace canvolt::ioxus {
namespace {

/// What a full module reads, for the ratings from 32 V to 64 V.
constexpr double usual_full_count = 2000;

constexpr Traits ioxus_traits{
    .name = "ioxus",
    .address = {{"group", 0, last_group}, {"module", 1, last_module}},
    .storage = Storage::capacitor,
    .taps = 5,
    .self_checks = {one_series(keys::voltage, ratings.back().volts),
                    one_series(keys::voltage_counts, usual_full_count)},
    .clamps = {{"temperature_C", coldest, hottest}},
    .shortest_period = 100ms,
    .factory_address = factory_address,
    .bitrates = {125_kbps, 250_kbps, 500_kbps},
    .factory_rate = 125_kbps,
    .options = {{"module-voltage", "16|32|48|64|80|96|112|128", "the scale, until a module states its own"},
                {"byte-order", "little|big", "of the voltages (default little)"}},
    .settings = {{"interval", "off, 100ms to 25500ms in steps of 100ms", "between broadcasts of status"},
                 {"sample-interval", "off, 50ms to 12750ms in steps of 50ms",
                  "between measurements; off measures when asked"},
                 {"module-voltage", "16|32|48|64|80|96|112|128",
                  "the module's rating, which selects the scale"}},
    .configuration = {{"interval", SettingKind::observed},
                      {"sample-interval", SettingKind::write_only},
                      {"module-voltage", SettingKind::reported}},
    .saved_by_power_cycle = {"module-voltage"},
    .cyclic = {"interval", 100ms, 25500ms, {"status"}},
    .cannot = {{Operation::reset, "there is no reset command; cycle the module's power"},
               {Operation::flash,
                "firmware goes in through a hardware programmer (CCS LOAD-n-GO, cable 4-889); "
                "check it afterwards with flash --expect-version"}},
    .bench = "ioxus:1.1 serial=17\n"
             "ioxus:1.50 serial=42 module-voltage=48\n",
};

} // namespace

const Rating& parse_rating(std::string_view typed) {
    const auto digits =
        typed.ends_with('V') || typed.ends_with('v') ? typed.substr(0, typed.size() - 1) : typed;
    const auto* found = std::ranges::find(ratings, to_number(trim(digits)).value_or(0), &Rating::volts);
    if (found == ratings.end())
        fail(Status::usage, "module-voltage cannot be '{}'; it is 16, 32, 48, 64, 80, 96, 112 or 128", typed);
    return *found;
}

Ioxus::Ioxus() : Family{ioxus_traits} {}

void Ioxus::set_option(std::string_view key, std::string_view value) {
    if (key == "module-voltage")
        options_.rating = &parse_rating(value);
    else
        options_.big_endian = parse_big_endian(value);
}

std::vector<RequiredMessage> Ioxus::required_messages(Address /*device*/, std::size_t /*parts*/) const {
    return {{status.name, RequiredMessage::Kind::essential},
            {.message = settings.name, .kind = RequiredMessage::Kind::optional, .holds_settings = true},
            {lower_taps.name, RequiredMessage::Kind::optional, 0s, {"tap_1", "tap_4"}}};
}

std::optional<double> Ioxus::rated_voltage(const Record& reading) const {
    const auto code = value_of(rating_names, reading["module_voltage"]);
    if (options_.rating != nullptr && code.value_or(options_.rating->code) == options_.rating->code)
        return options_.rating->volts;
    // The three highest ratings share one code.
    if (!code || std::ranges::count(ratings, *code, &Rating::code) != 1)
        return std::nullopt;
    return rating_for(*code)->volts;
}

std::optional<std::string> Ioxus::setting_in(const Record& reading, std::string_view /*key*/) const {
    const auto* rating = reading.find("module_voltage");
    if (rating == nullptr || rating->kind == Field::Kind::null)
        return std::nullopt;
    return reading.value_of(*rating);
}

std::unique_ptr<Family> make_family() {
    return std::make_unique<Ioxus>();
}

} // namespace canvolt::ioxus
