#include "canvolt/pack/device_state.hpp"

#include "canvolt/support/text.hpp"

#include <utility>

namespace canvolt {
namespace {

std::string_view first_stem(const Record& record) {
    return record.fields().empty() ? "" : record.fields().front().key.stem();
}

/// Quicker than `==`, and at worst it takes equal keys for different ones.
bool is_same_key(const Key& left, const Key& right) {
    return std::memcmp(left.padded(), right.padded(), Key::capacity) == 0;
}

/// A message's layouts differ in their first key, their last or their number of keys.
bool has_same_keys(const Record& left, const Record& right) {
    const auto ours = left.fields();
    const auto theirs = right.fields();
    return ours.size() == theirs.size() &&
           (ours.empty() || (is_same_key(ours.front().key, theirs.front().key) &&
                             is_same_key(ours.back().key, theirs.back().key)));
}

} // namespace

std::size_t DeviceState::find_slot(const Record& record) const {
    // Messages come in the same order again and again, and under the very same names.
    for (std::size_t tried = 0, index = last_slot_; tried < slots_.size(); ++tried) {
        index = index + 1 == slots_.size() ? 0 : index + 1;
        const auto& known = slots_[index].record;
        if (known.message.data() == record.message.data() && known.page == record.page &&
            has_same_keys(known, record))
            return index;
    }
    return slots_.size();
}

[[gnu::flatten]] DeviceState::Placed DeviceState::update(const Record& record, Time time) {
    last_heard_ = record.time;
    heard_.note(time);
    // Which of a record's values are suspect can change from frame to frame, and its keys with them.
    auto index = record.flaw == nullptr ? find_slot(record) : slots_.size();
    const bool has_new_keys = index == slots_.size();
    if (has_new_keys) {
        index = static_cast<std::size_t>(
            std::ranges::find_if(slots_,
                                 [&record](const Slot& known) {
                                     return known.record.message == record.message &&
                                            known.record.page == record.page &&
                                            first_stem(known.record) == first_stem(record);
                                 }) -
            slots_.begin());
    }
    if (index == slots_.size()) {
        slots_.push_back({record, Freshness{}});
        for (auto& slot : slots_) {
            if (slot.record.message == record.message)
                link_to_need(slot);
        }
    }
    auto& slot = slots_[index];
    slot.record = record;
    slot.number = ++updates_;
    slot.freshness.note(time);
    if (slot.is_page)
        paged_[slot.need.value_or(0)].note(time);
    last_slot_ = index;
    return {index, has_new_keys};
}

void DeviceState::set_required_messages(std::vector<RequiredMessage> needs, bool has_times) {
    has_times_ = has_times;
    needs_ = std::move(needs);
    for (auto& slot : slots_)
        link_to_need(slot);
}

void DeviceState::link_to_need(Slot& slot) {
    const auto need = std::ranges::find(needs_, slot.record.message, &RequiredMessage::message);
    if (need == needs_.end())
        return;
    slot.need = static_cast<std::size_t>(need - needs_.begin());
    // The period holds for a multiplexed message as a whole. No document tells how its pages share it.
    const bool has_pages = std::ranges::any_of(slots_, [&slot](const Slot& other) {
        return other.record.page != 0 && other.record.message == slot.record.message;
    });
    slot.freshness.set_documented(has_pages || !has_times_ ? 0s : need->period);
    if (!has_pages || !has_times_ || need->period == 0s || std::exchange(slot.is_page, true))
        return;
    paged_.resize(std::max(paged_.size(), *slot.need + 1));
    if (paged_[*slot.need].last() == no_time)
        paged_[*slot.need] = slot.freshness;
}

void DeviceState::restart(std::size_t slot, Time now) {
    slots_.at(slot).freshness = Freshness{slots_[slot].freshness.documented()};
    slots_[slot].freshness.note(now);
    heard_ = Freshness{};
    heard_.note(now);
}

std::optional<Duration> DeviceState::period() const {
    std::optional<Duration> fastest;
    for (const auto& slot : slots_) {
        if (const auto own = slot.freshness.observed(); own && slot.need)
            fastest = std::min(fastest.value_or(*own), *own);
    }
    return fastest;
}

std::optional<Duration> DeviceState::allowed_pause_of(const Slot& slot) const {
    if (slot.is_page && !slot.freshness.observed()) {
        // Its turn may come only after every other page's.
        const auto turn =
            needs_[slot.need.value_or(0)].period * std::ranges::count(slots_, slot.need, &Slot::need);
        return std::max(Freshness::allowance_without_period, Freshness::allowance_for(turn));
    }
    // Records count as time only against a rhythm of their own.
    const bool is_essential = slot.need && needs_[*slot.need].kind == RequiredMessage::Kind::essential;
    if (!slot.need || (!has_times_ && !(is_essential && period())))
        return slot.freshness.observed() ? std::optional{slot.freshness.allowance()} : std::nullopt;
    // What is optional may have a period of its own, but the rest comes with its companions.
    const bool is_optional = needs_[*slot.need].kind == RequiredMessage::Kind::optional;
    return slot.freshness.allowance(is_optional || slot.freshness.observed() ? std::nullopt : period());
}

std::optional<Duration> DeviceState::allowance_of(const Slot& slot) const {
    const auto own = allowed_pause_of(slot);
    if (!own || !slot.is_page || slot.freshness.last() == no_time)
        return own;
    const auto by_message = Freshness{needs_[slot.need.value_or(0)].period}.allowance();
    return std::min(*own, message_of(slot).last() - slot.freshness.last() + by_message);
}

Time DeviceState::fresh_until(const Slot& slot) const {
    const auto allowance = allowance_of(slot);
    return allowance && slot.freshness.last() != no_time ? slot.freshness.last() + *allowance : never;
}

bool DeviceState::is_stale(const Slot& slot, Time now) const {
    return now > fresh_until(slot);
}

bool DeviceState::is_silent(Time now) const {
    const auto is_fresh = [&](const Slot& slot) { return slot.need && !is_stale(slot, now); };
    return std::ranges::any_of(slots_, [&](const Slot& slot) { return is_stale(slot, now); }) &&
           std::ranges::none_of(slots_, is_fresh);
}

bool DeviceState::has(std::string_view message_or_key, Time since) const {
    const auto is_it = [message_or_key](const Field& field) {
        return field.key.view() == message_or_key || field.key.stem() == message_or_key;
    };
    return std::ranges::any_of(slots_, [&](const Slot& slot) {
        return slot.record.time >= since &&
               (slot.record.message == message_or_key || std::ranges::any_of(slot.record.fields(), is_it));
    });
}

std::string DeviceState::latest(std::string_view key, std::string_view message) const {
    const Slot* newest = nullptr;
    for (const auto& slot : slots_) {
        if ((message.empty() || slot.record.message == message) && slot.record.find(key) != nullptr &&
            (newest == nullptr || slot.number > newest->number))
            newest = &slot;
    }
    return newest == nullptr ? "" : newest->record[key];
}

bool DeviceState::measures_cells() const {
    return std::ranges::none_of(slots_, [](const Slot& slot) {
        return std::ranges::any_of(slot.record.fields(), [](const Field& field) {
            return field.key.view() == keys::cells_measured && !field.key.is_declared() && field.count == 0;
        });
    });
}

} // namespace canvolt
