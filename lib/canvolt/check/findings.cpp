#include "canvolt/check/findings.hpp"

namespace canvolt {

Finding* Findings::add(const Place& place, std::string_view kind, std::string_view check, std::string reason,
                       Time time) {
    if (has(place, kind))
        return nullptr;
    return &by_place_[place]
                .emplace_back(kind, Finding{place.first, place.second, check, std::move(reason), time})
                .second;
}

bool Findings::has(const Place& place, std::string_view kind) const {
    const auto known = by_place_.find(place);
    return known != by_place_.end() &&
           std::ranges::any_of(known->second, [kind](const auto& entry) { return entry.first == kind; });
}

void Findings::append_those_of(const Place& place, std::vector<Finding>& all) const {
    if (const auto known = by_place_.find(place); known != by_place_.end()) {
        for (const auto& entry : known->second)
            all.push_back(entry.second);
    }
}

} // namespace canvolt
