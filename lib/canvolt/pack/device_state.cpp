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

std::size_t DeviceState::find_part(const Record& record) const {
    // Messages come in the same order again and again, and under the very same names.
    for (std::size_t tried = 0, index = last_part_; tried < parts_.size(); ++tried) {
        index = index + 1 == parts_.size() ? 0 : index + 1;
        const auto& known = parts_[index].record;
        if (known.message.data() == record.message.data() && known.page == record.page &&
            has_same_keys(known, record))
            return index;
    }
    return parts_.size();
}

[[gnu::flatten]] DeviceState::Placed DeviceState::update(const Record& record, Time time) {
    last_heard_ = record.time;
    heard_.note(time);
    auto index = find_part(record);
    const bool is_reshaped = index == parts_.size();
    if (is_reshaped) {
        index = static_cast<std::size_t>(
            std::ranges::find_if(parts_,
                                 [&record](const Part& known) {
                                     return known.record.message == record.message &&
                                            known.record.page == record.page &&
                                            first_stem(known.record) == first_stem(record);
                                 }) -
            parts_.begin());
    }
    if (index == parts_.size()) {
        parts_.push_back({record, Freshness{}});
        for (auto& part : parts_) {
            if (part.record.message == record.message)
                link_to_need(part);
        }
    }
    auto& part = parts_[index];
    part.record = record;
    part.number = ++updates_;
    part.freshness.note(time);
    if (part.is_page)
        paged_[part.need.value_or(0)].note(time);
    last_part_ = index;
    return {index, is_reshaped};
}

void DeviceState::set_required_messages(std::vector<RequiredMessage> needs, bool has_times) {
    has_times_ = has_times;
    needs_ = std::move(needs);
    for (auto& part : parts_)
        link_to_need(part);
}

void DeviceState::link_to_need(Part& part) {
    const auto need = std::ranges::find(needs_, part.record.message, &RequiredMessage::message);
    if (need == needs_.end())
        return;
    part.need = static_cast<std::size_t>(need - needs_.begin());
    // The period holds for a multiplexed message as a whole. No document tells how its pages share it.
    const bool has_pages = std::ranges::any_of(parts_, [&part](const Part& other) {
        return other.record.page != 0 && other.record.message == part.record.message;
    });
    part.freshness.set_documented(has_pages || !has_times_ ? 0s : need->period);
    if (!has_pages || !has_times_ || need->period == 0s || std::exchange(part.is_page, true))
        return;
    paged_.resize(std::max(paged_.size(), *part.need + 1));
    if (paged_[*part.need].last() == no_time)
        paged_[*part.need] = part.freshness;
}

void DeviceState::restart(std::size_t part, Time now) {
    parts_.at(part).freshness = Freshness{parts_[part].freshness.documented()};
    parts_[part].freshness.note(now);
    heard_ = Freshness{};
    heard_.note(now);
}

std::optional<Duration> DeviceState::period() const {
    std::optional<Duration> fastest;
    for (const auto& part : parts_) {
        if (const auto own = part.freshness.observed(); own && part.need)
            fastest = std::min(fastest.value_or(*own), *own);
    }
    return fastest;
}

std::optional<Duration> DeviceState::allowed_pause_of(const Part& part) const {
    if (part.is_page && !part.freshness.observed()) {
        // Its turn may come only after every other page's.
        const auto turn =
            needs_[part.need.value_or(0)].period * std::ranges::count(parts_, part.need, &Part::need);
        return std::max(Freshness::allowance_without_period, Freshness::allowance_for(turn));
    }
    // Records count as time only against a rhythm of their own.
    const bool is_essential = part.need && needs_[*part.need].kind == RequiredMessage::Kind::essential;
    if (!part.need || (!has_times_ && !(is_essential && period())))
        return part.freshness.observed() ? std::optional{part.freshness.allowance()} : std::nullopt;
    // What is optional may have a period of its own, but the rest comes with its companions.
    const bool is_optional = needs_[*part.need].kind == RequiredMessage::Kind::optional;
    return part.freshness.allowance(is_optional || part.freshness.observed() ? std::nullopt : period());
}

std::optional<Duration> DeviceState::allowance_of(const Part& part) const {
    const auto own = allowed_pause_of(part);
    if (!own || !part.is_page || part.freshness.last() == no_time)
        return own;
    const auto by_message = Freshness{needs_[part.need.value_or(0)].period}.allowance();
    return std::min(*own, message_of(part).last() - part.freshness.last() + by_message);
}

bool DeviceState::is_stale(const Part& part, Time now) const {
    const auto allowance = allowance_of(part);
    return allowance && now != no_time && part.freshness.last() != no_time &&
           now - part.freshness.last() > *allowance;
}

bool DeviceState::is_silent(Time now) const {
    const auto is_fresh = [&](const Part& part) { return part.need && !is_stale(part, now); };
    return std::ranges::any_of(parts_, [&](const Part& part) { return is_stale(part, now); }) &&
           std::ranges::none_of(parts_, is_fresh);
}

bool DeviceState::has(std::string_view message_or_key, Time since) const {
    const auto is_it = [message_or_key](const Field& field) {
        return field.key.view() == message_or_key || field.key.stem() == message_or_key;
    };
    return std::ranges::any_of(parts_, [&](const Part& part) {
        return part.record.time >= since &&
               (part.record.message == message_or_key || std::ranges::any_of(part.record.fields(), is_it));
    });
}

std::string DeviceState::latest(std::string_view key, std::string_view message) const {
    const Part* newest = nullptr;
    for (const auto& part : parts_) {
        if ((message.empty() || part.record.message == message) && part.record.find(key) != nullptr &&
            (newest == nullptr || part.number > newest->number))
            newest = &part;
    }
    return newest == nullptr ? "" : newest->record[key];
}

bool DeviceState::measures_cells() const {
    return std::ranges::none_of(parts_, [](const Part& part) {
        return std::ranges::any_of(part.record.fields(), [](const Field& field) {
            return field.key == "cells_measured" && field.count == 0;
        });
    });
}

} // namespace canvolt
