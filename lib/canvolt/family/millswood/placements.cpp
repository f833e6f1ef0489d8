#include "canvolt/family/millswood/millswood.hpp"

namespace canvolt::millswood {

std::vector<Placement> Millswood::placements(Address address, const Record& /*known*/) const {
    std::vector<Placement> all;
    for (const auto* packet : {&voltage, &temperatures, &status, &lower_cells, &upper_cells, &get_some,
                               &enable_balancing, &disable_balancing, &restart}) {
        auto& placement = all.emplace_back(
            Placement{{name(), address}, make_id(packet->code, address.first), &packet->message});
        if (packet->code <= status.code || packet == &get_some)
            placement.remark = "with no data, the frame is a request";
    }
    return all;
}

std::vector<BlankFrame> Millswood::blank_frames(Address address) const {
    std::vector<BlankFrame> all;
    for (const auto* packet : packets) {
        if (address.is_everyone() && !is_from_host(packet->message.role))
            continue;
        auto& blank = all.emplace_back(make_id(packet->code, address.is_everyone() ? broadcast : address.first),
                                       packet->message);
        blank.frame.length = packet->message.length.least;
        blank.page = packet->code;
        blank.is_usual = packet != &upper_cells;
        blank.defaults = {{"battery_present", "true"}};
    }
    return all;
}

} // namespace canvolt::millswood
