#include "target.hpp"

#include "canvolt/commission/rack/file/rack_file.hpp"
#include "canvolt/commission/rack/file/serials.hpp"

namespace canvolt::fuzz {
namespace {

void read_rack_file(const std::string& input) {
    Families families;
    const auto rack = parse_rack(input, "rack", families);
    require(!rack.slots.empty());
    for (const auto& slot : rack.slots)
        require(rack.slot_at(slot.device) == &slot && rack.family_of(slot).name() == slot.device.family);
}

void read_serial_list(const std::string& input) {
    Families families;
    auto rack = parse_rack(R"(canvolt-rack = 1
        modules = [{devices = ["maxwell:1"]}, {devices = ["ioxus:1.2"]}, {devices = ["valence:1.1"]}])",
                           "rack", families);
    parse_serials(input, "serials", rack);
    require(!rack.slots.front().serial.empty());
}

const Target rack{"rack", read_rack_file};
const Target serials{"serials", read_serial_list};

} // namespace
} // namespace canvolt::fuzz
