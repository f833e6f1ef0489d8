#include "canvolt/can/bitrate.hpp"

#include "canvolt/support/error.hpp"

namespace canvolt {

Bitrate parse_bitrate(std::string_view typed) {
    const auto digits = std::min(typed.find_first_not_of("0123456789."), typed.size());
    auto unit = lower(trim(typed.substr(digits)));
    for (const std::string_view ending : {"bit/s", "bps", "bit", "baud"}) {
        if (unit.ends_with(ending))
            unit.resize(unit.size() - ending.size());
    }
    const auto rate = to_fixed(typed.substr(0, digits), unit == "m" ? 6 : unit == "k" ? 3 : 0);
    if (!rate || (!unit.empty() && unit != "k" && unit != "m") || *rate < 5000 || *rate > 1'000'000)
        fail(Status::usage, "'{}' is not a bit rate; write it as 250000 or 250k, up to 1M", typed);
    return {static_cast<std::uint32_t>(*rate)};
}

std::string to_string(Bitrate rate) {
    const auto bits = rate.bits_per_second;
    if (bits == 1'000'000)
        return "1M";
    return bits % 1000 == 0 ? text("{}k", bits / 1000) : text("{}", bits);
}

} // namespace canvolt
