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

} // namespace canvolt::millswood
