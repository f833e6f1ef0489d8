#include "canvolt/record/change_filter.hpp"

#include <utility>

namespace canvolt {
namespace {

/// Past this many values all are forgotten, which at worst repeats some.
constexpr std::size_t most_values = 100'000;

template <typename... Parts>
std::size_t hash_of(const Parts&... parts) {
    std::uint64_t hash = 0;
    const auto mix = [&hash](std::uint64_t part) {
        hash = (hash ^ part) * 0x9E37'79B9'7F4A'7C15;
        hash ^= hash >> 32;
    };
    (mix(std::hash<Parts>{}(parts)), ...);
    return static_cast<std::size_t>(hash);
}

} // namespace

void ChangeFilter::take(const Record& record) {
    const auto& [family, address] = record.device;
    const auto place = hash_of(record.bus, family, address.first, address.second, address.parts, record.message,
                               record.request, record.id.value_or(CanId{}).flagged());
    bool news = update(place, 0);

    changed_ = record;
    changed_.clear_fields();
    for (const auto& field : record.fields()) {
        if (!update(hash_of(place, field.key.view()),
                    hash_of(field.kind, field.count, field.decimals, record.text_of(field))))
            continue;
        changed_.add_copy(record, field);
        news = news || field.key != "live_count"; // it counts every frame
    }
    if (news)
        next_.take(changed_);
}

bool ChangeFilter::update(std::size_t place, std::size_t value) {
    if (last_values_.size() >= most_values)
        last_values_.clear();
    const auto [entry, is_new] = last_values_.try_emplace(place, value);
    return std::exchange(entry->second, value) != value || is_new;
}

} // namespace canvolt
