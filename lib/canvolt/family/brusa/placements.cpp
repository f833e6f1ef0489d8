#include "canvolt/family/brusa/brusa.hpp"

namespace canvolt::brusa {

std::vector<Placement> Brusa::placements(Address address, const Record& /*known*/) const {
    std::vector<Placement> all;
    for (unsigned number = 0; number < messages.size(); ++number) {
        if (messages[number] != nullptr)
            all.push_back({{name(), address}, make_id(address, number), messages[number]});
    }
    return all;
}

} // namespace canvolt::brusa
