#include "canvolt/decode/alarm_watch.hpp"

#include "canvolt/record/keys.hpp"
#include "canvolt/support/text.hpp"

#include <algorithm>

namespace canvolt {
namespace {

/// Past this many all are forgotten, which at worst reports an alarm twice.
constexpr std::size_t most_alarming_messages = 1 << 14;

} // namespace

std::vector<std::string_view> AlarmWatch::new_in(const Record& record) {
    const auto* field = record.find(keys::alarms);
    if (field == nullptr || field->key.is_declared())
        return {};
    const std::tuple key{record.bus, record.device, record.message, record.page};
    const auto now = record.text_of(*field);
    if (now.empty()) {
        active_.erase(key);
        return {};
    }
    if (active_.size() > most_alarming_messages)
        active_.clear();
    auto& before = active_[key];
    if (now == before)
        return {};
    auto names = split(now, ',');
    std::erase_if(
        names, [old = split(before, ',')](std::string_view name) { return std::ranges::count(old, name) > 0; });
    before = now;
    return names;
}

} // namespace canvolt
