#include "canvolt/support/near_names.hpp"

#include "canvolt/support/text.hpp"

#include <algorithm>
#include <numeric>
#include <set>
#include <utility>

namespace canvolt {
namespace {

std::string without_case_and_underscores(std::string_view name) {
    auto plain = lower(name);
    std::erase(plain, '_');
    return plain;
}

/// The fewest letters to add, remove or replace (Levenshtein).
std::size_t edit_distance(std::string_view from, std::string_view to) {
    std::vector<std::size_t> row(to.size() + 1);
    std::iota(row.begin(), row.end(), 0);
    for (const char letter : from) {
        auto diagonal = row[0]++;
        for (std::size_t at = 1; at < row.size(); ++at) {
            const auto replaced = std::exchange(diagonal, row[at]) + (letter == to[at - 1] ? 0 : 1);
            row[at] = std::min({replaced, row[at] + 1, row[at - 1] + 1});
        }
    }
    return row.back();
}

} // namespace

std::vector<std::string> near_names(std::string_view typed, std::span<const std::string> names) {
    constexpr std::size_t most_names = 5;
    constexpr std::size_t shortest_part = 3;
    const auto wanted = without_case_and_underscores(typed);
    std::set<std::pair<std::size_t, std::string>> by_distance;
    for (const auto& name : names) {
        const auto plain = without_case_and_underscores(name);
        const auto distance = edit_distance(wanted, plain);
        const bool is_part = std::min(wanted.size(), plain.size()) >= shortest_part &&
                             (contains(plain, wanted) || contains(wanted, plain));
        if (is_part || distance <= (wanted.size() + 1) / 3)
            by_distance.emplace(distance, name);
    }
    std::vector<std::string> nearest;
    for (auto one = by_distance.begin(); one != by_distance.end() && nearest.size() < most_names; ++one)
        nearest.push_back(one->second);
    return nearest;
}

} // namespace canvolt
