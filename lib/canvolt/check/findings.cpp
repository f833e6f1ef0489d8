#include "canvolt/check/findings.hpp"

#include "canvolt/support/text.hpp"

#include <utility>

namespace canvolt {

Finding* Findings::add(const Place& place, std::string_view kind, std::string_view check, std::string reason,
                       Time time) {
    if (has(place, kind))
        return nullptr;
    new_.emplace_back(place, by_place_[place].size());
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

void Findings::for_each_new(const std::function<void(Finding&)>& take) {
    for (const auto& [place, index] : std::exchange(new_, {}))
        take(by_place_[place][index].second);
}

std::vector<std::string> Findings::not_seen() const {
    constexpr std::size_t most_named = 16;
    std::vector<std::string> phrases;
    for (const auto& [what, devices] : not_seen_) {
        std::vector<std::string> names;
        for (auto device = devices.begin(); device != devices.end() && names.size() < most_named; ++device)
            names.push_back(to_string(*device));
        if (devices.size() > most_named)
            names.push_back(counted(devices.size() - most_named, "other device"));
        phrases.push_back(text("{} {}", what, join(names)));
    }
    return phrases;
}

} // namespace canvolt
