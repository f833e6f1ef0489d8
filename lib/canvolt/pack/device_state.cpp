#include "canvolt/pack/device_state.hpp"

#include "canvolt/support/text.hpp"

#include <utility>

namespace canvolt {
namespace {

/// A message within this long of a request for it is the answer. SECH modules wait up to half a second before
/// they answer a broadcast.
constexpr Duration answer_window = 1s;
/// So is any message this soon after any query, since one query can bring several, as Millswood's does.
constexpr Duration prompt_answer = 100ms;
/// As for a period, two answers in a row may be lost, and the third may come late.
constexpr unsigned most_unanswered = 3;

bool lists(const Record& request, std::string_view message) {
    const auto* list = request.find(keys::messages);
    return list != nullptr && std::ranges::count(split(request.text_of(*list), ','), message) > 0;
}

bool follows_within(Time earlier, Time later, Duration span) {
    return earlier != no_time && later - earlier <= span;
}

void keep_worse(Gap& worst, const Gap& gap) {
    if (gap.is_too_long() && gap.length > worst.length)
        worst = gap;
}

std::string_view first_stem(const Record& record) {
    return record.fields().empty() ? "" : record.fields().front().key.stem();
}

/// Quicker than `==`. At worst it takes equal keys for different ones, which only costs time.
bool is_same_key(const Key& left, const Key& right) {
    return std::memcmp(left.padded(), right.padded(), Key::capacity) == 0;
}

/// A message's layouts differ in their first key, their last or their number of keys.
bool has_same_keys(const Record& left, const Record& right) {
    const auto ours = left.fields();
    const auto theirs = right.fields();
    return ours.size() == theirs.size() &&
           (ours.empty() || is_same_key(ours.front().key, theirs.front().key)) &&
           (ours.size() < 2 || is_same_key(ours.back().key, theirs.back().key));
}

} // namespace

std::size_t DeviceState::find_slot(const Record& record) const {
    // Messages come in the same order again and again, and their names are the same literals each time.
    const auto count = slots_.size();
    for (std::size_t tried = 0, index = count == 0 ? 0 : slots_[last_slot_].next; tried < count; ++tried) {
        const auto& known = slots_[index].record;
        if (known.message.data() == record.message.data() && known.page == record.page &&
            has_same_keys(known, record))
            return index;
        index = index + 1 == count ? 0 : index + 1;
    }
    return slots_.size();
}

[[gnu::noinline]] std::size_t DeviceState::reshape_slot(const Record& record) {
    const auto is_same_message = [&record](const Slot& known) {
        return known.record.message == record.message;
    };
    auto slot = std::ranges::find_if(slots_, [&](const Slot& known) {
        return is_same_message(known) && known.record.page == record.page &&
               first_stem(known.record) == first_stem(record);
    });
    if (slot == slots_.end()) {
        slot = slots_.insert(slot, {record});
        if (const auto found = std::ranges::find(required_, record.message, &Required::message);
            found != required_.end())
            slot->required = static_cast<std::size_t>(found - required_.begin());
        const bool has_pages = std::ranges::any_of(
            slots_, [&](const Slot& known) { return is_same_message(known) && known.record.page != 0; });
        for (auto& known : slots_)
            known.is_page = known.is_page || (has_pages && is_same_message(known));
    }
    const auto* count = record.find(keys::live_count);
    slot->live_count_field = count == nullptr || count->key.is_declared()
                                 ? std::nullopt
                                 : std::optional{static_cast<std::size_t>(count - record.fields().data())};
    return static_cast<std::size_t>(slot - slots_.begin());
}

/// How many times the device has sent the message since it was last heard.
unsigned DeviceState::live_count_step(const Slot& slot, const Record& record) const {
    const auto field = *slot.live_count_field;
    const auto step =
        static_cast<std::uint8_t>(record.fields()[field].count - slot.record.fields()[field].count);
    // SECH's manual says that each "transfer" counts, which may also mean each frame of any message. A step
    // of more than half the range is a count that went back, as after a restart.
    const bool counts_every_frame = step == static_cast<std::uint8_t>(updates_ - slot.number);
    return counts_every_frame || step == 0 || step > 127 ? 1 : step;
}

[[gnu::flatten]] DeviceState::Placed DeviceState::update(const Record& record, Time time) {
    last_heard_ = record.time;
    heard_.note(time);
    ++updates_;
    // Which of a record's values are suspect can change from frame to frame, and its keys with them.
    auto index = record.flaw == nullptr ? find_slot(record) : slots_.size();
    const bool has_new_keys = index == slots_.size();
    if (has_new_keys)
        index = reshape_slot(record);
    auto& slot = slots_[index];
    if (slot.interim_timeout > 0s)
        start_new_period(slot, time);

    auto rounds = slot.live_count_field && !has_new_keys ? live_count_step(slot, record) : 1;
    bool is_answer = follows_within(last_query_, time, prompt_answer);
    if (slot.required) {
        auto& message = required_[*slot.required];
        is_answer = is_answer || follows_within(message.asked_at, time, answer_window);
        rounds = std::max(rounds, std::exchange(message.unanswered, 0));
        message.any_frame.note(time);
    }
    if (is_answer && slot.arrivals.last() > last_query_)
        slot.arrivals.note_surplus_answer();
    slot.arrivals.note(time, is_answer, rounds);
    slot.record = record;
    slot.number = updates_;
    slots_[last_slot_].next = index;
    last_slot_ = index;
    return {index, has_new_keys};
}

void DeviceState::set_required(const std::vector<RequiredMessage>& messages, const StatedPeriods& stated) {
    required_.resize(messages.size());
    for (std::size_t index = 0; index < messages.size(); ++index) {
        auto& message = required_[index];
        static_cast<RequiredMessage&>(message) = messages[index];
        if (const auto period = stated.find(message.message); period != stated.end() && period->second > 0s) {
            message.stated_period = period->second;
            message.kind = std::min(message.kind, RequiredMessage::Kind::always);
        }
    }
}

void DeviceState::note_request(const Record& request, Time time) {
    was_addressed_ = true;
    if (request.message.starts_with(messages::query_prefix))
        return note_query(request, time);
    auto interval = request.number(keys::interval);
    interval = interval ? interval : request.number(keys::cycle);
    if (!interval && request.message != messages::restart)
        return;
    // A host may repeat its command in every round, and that must not keep the period from being learnt.
    auto command = interval ? text("{} {}", interval->count, request[keys::messages]) : "";
    if (std::exchange(last_interval_command_, command) == command && interval)
        return;
    const auto commanded = Duration{static_cast<std::int64_t>(1000 * interval.value_or(Decimal{}).value())};
    for (auto& slot : slots_) {
        const bool is_left_out =
            request.find(keys::messages) != nullptr && !lists(request, slot.record.message);
        if (slot.required && required_[*slot.required].period == 0s)
            expect_new_period(slot, time, commanded, interval && (commanded == 0s || is_left_out));
    }
}

void DeviceState::note_query(const Record& query, Time time) {
    last_query_ = time;
    for (auto& message : required_) {
        const bool is_asked = query.message == message.asked_by || lists(query, message.message) ||
                              query.message.substr(messages::query_prefix.size()) == message.message;
        // A broadcast says nothing of a device that has never answered it.
        if (!is_asked || (query.device.address.is_everyone() && message.any_frame.last() == no_time))
            continue;
        message.asked_at = time;
        if (message.unanswered++ == 0)
            message.first_unanswered = time;
        if (message.unanswered > most_unanswered)
            keep_worse(message.worst_unanswered, {message.first_unanswered, time - message.first_unanswered,
                                                  has_times_ ? shortest_learnt_timeout : -1us});
    }
}

/// The next frame may come at the old period or at the new one, since some devices acknowledge no command.
void DeviceState::expect_new_period(Slot& slot, Time now, Duration commanded, bool is_turned_off) {
    auto timeout = timeout_of(slot);
    if (timeout == no_timeout)
        return;
    auto gap = slot.arrivals.longest_gap(now);
    gap.timeout = timeout;
    keep_worse(is_due(slot) ? slot.earlier_gap : slot.earlier_pause, gap);
    // A message that was not due until now stays so, because its gap began before this command.
    slot.is_turned_off = is_turned_off || !is_due(slot);
    if (commanded > 0s && !is_turned_off && !is_stale(slot, now))
        timeout = std::max(timeout, now - slot.arrivals.last() + timeout_for({.learnt = commanded}));
    slot.earlier_period = std::max(commanded, learnt_period(slot));
    slot.interim_timeout = timeout;
    const auto last = slot.arrivals.last();
    slot.arrivals = {};
    slot.arrivals.note(last);
}

[[gnu::noinline]] void DeviceState::start_new_period(Slot& slot, Time now) {
    keep_worse(is_due(slot) ? slot.earlier_gap : slot.earlier_pause,
               {slot.arrivals.last(), now - slot.arrivals.last(), slot.interim_timeout});
    slot.arrivals = {};
    slot.interim_timeout = 0s;
    slot.is_turned_off = false;
}

void DeviceState::forget_periods(Time now) {
    for (auto& slot : slots_) {
        if (!slot.required || required_[*slot.required].period > 0s)
            continue;
        required_[*slot.required].worst_unanswered = {};
        slot.earlier_gap = slot.earlier_pause = {};
        if (required_[*slot.required].asked_at == no_time && slot.interim_timeout == 0s &&
            slot.arrivals.has_come_unasked())
            continue;
        slot.earlier_period = slot.interim_timeout = 0s;
        slot.is_turned_off = false;
        slot.arrivals = {};
        slot.arrivals.note(now, true);
    }
    heard_ = {};
    heard_.note(now);
}

Duration DeviceState::learnt_period(const Slot& slot) const {
    // Only a period that is a setting stays as it is. A DBC's message may also come on events, its pages may
    // take uneven turns, and a Valence BMS reports each module less often as it finds more of them.
    const bool keeps_its_pace =
        has_times_ && slot.required && !slot.is_page && required_[*slot.required].period == 0s;
    return keeps_its_pace && slot.arrivals.steady_period() > 0s ? slot.arrivals.steady_period()
                                                                : slot.arrivals.usual_gap();
}

[[gnu::noinline]] Duration DeviceState::fastest_period() const {
    Duration fastest{};
    for (const auto& slot : slots_) {
        if (const auto period = learnt_period(slot); slot.required && period > 0s)
            fastest = fastest == 0s ? period : std::min(fastest, period);
    }
    return fastest;
}

Duration DeviceState::timeout_of(const Slot& slot) const {
    if (slot.interim_timeout > 0s)
        return slot.interim_timeout;
    Periods periods{.learnt = learnt_period(slot), .assumed = slot.earlier_period};
    if (!slot.required)
        return periods.learnt > 0s && slot.arrivals.is_cyclic() ? timeout_for(periods) : no_timeout;
    const auto& message = required_[*slot.required];
    if (message.holds_settings)
        return no_timeout;
    if (has_times_ && !slot.is_page) {
        periods.stated = message.stated_period;
        periods.documented = message.period;
    }
    if (periods.learnt > 0s || periods.documented > 0s)
        return timeout_for(periods);

    if (has_times_ && slot.is_page) {
        // Its turn may come only after that of every other page.
        const auto turn = message.period * std::ranges::count(slots_, slot.required, &Slot::required);
        return std::max(timeout_without_period, timeout_for({.assumed = turn}));
    }
    // An optional message may have a period of its own, but the others come with the device's fastest.
    if (periods.assumed == 0s && message.kind != RequiredMessage::Kind::optional)
        periods.assumed = fastest_period();
    // In a log without times, only the device's other messages can show that its alarms have stopped coming.
    const bool can_be_missed =
        has_times_ || (message.kind == RequiredMessage::Kind::essential && periods.assumed > 0s);
    return can_be_missed ? timeout_for(periods) : no_timeout;
}

Duration DeviceState::timeout_of_pages(const Slot& slot) const {
    const auto period = slot.is_page && slot.required && has_times_ ? required_[*slot.required].period : 0s;
    return period > 0s ? timeout_for({.documented = period}) : no_timeout;
}

[[gnu::flatten]] Time DeviceState::fresh_until(const Slot& slot) const {
    const auto after = [](Time last, Duration timeout) {
        return timeout == no_timeout ? never : last + timeout;
    };
    const auto own = after(slot.arrivals.last(), timeout_of(slot));
    return slot.is_page && slot.required
               ? std::min(own, after(required_[*slot.required].any_frame.last(), timeout_of_pages(slot)))
               : own;
}

bool DeviceState::is_due(const Slot& slot) const {
    if (!slot.required)
        return false;
    const auto& message = required_[*slot.required];
    if (message.kind != RequiredMessage::Kind::optional)
        return true;
    if (slot.interim_timeout > 0s)
        return !slot.is_turned_off;
    return message.period > 0s ? slot.arrivals.has_come_unasked() : slot.arrivals.is_cyclic();
}

bool DeviceState::is_silent(Time now) const {
    const auto is_fresh = [&](const Slot& slot) {
        return slot.required && fresh_until(slot) != never && !is_stale(slot, now);
    };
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
