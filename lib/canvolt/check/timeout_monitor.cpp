#include "canvolt/check/timeout_monitor.hpp"

#include "canvolt/support/text.hpp"

#include <utility>

namespace canvolt {
namespace {

using Kind = RequiredMessage::Kind;

/// Two frames in a row may be lost.
constexpr unsigned missed_too_often = 3;
/// After this many rounds, a message has shown how often it comes among the device's others.
constexpr std::uint64_t rounds_to_learn = 5;
/// Of all of a device's messages together. By then a log has shown whether its times are real.
constexpr std::uint64_t rounds_to_trust_times = 200;
/// For a family whose document states no shortest period.
constexpr Duration shortest_likely_period = 20ms;

/// The number of rounds of a device's other messages, as a time with one second for each.
Time others_clock(std::uint64_t all_rounds, std::uint64_t own_rounds) {
    return Time{} + std::chrono::seconds{static_cast<std::int64_t>(all_rounds - own_rounds)};
}

Gap with_timeout(Gap gap, Duration timeout) {
    gap.timeout = timeout;
    return gap;
}

/// The longest of those that are too long; an empty gap if none is.
Gap worst_of(std::initializer_list<Gap> gaps) {
    Gap worst;
    for (const auto& gap : gaps) {
        if (gap.is_too_long() && (!worst.is_too_long() || gap.length > worst.length))
            worst = gap;
    }
    return worst;
}

} // namespace

void TimeoutMonitor::take(const Pack::Update& update) {
    const auto& slot = update.state.slots()[update.slot];
    // The messages and pages of a DBC need not come equally often.
    if (update.has_new_keys)
        slots_.choose(update, slot.required && !update.family.traits().declared);
    if (!slot.required || update.family.traits().declared)
        return;
    auto& device = grown_to(rounds_, update.device);
    if (device.total == rounds_to_trust_times && !device.trusts_times)
        device.trusts_times = has_real_times(update.state);
    // With real times, only a message of several frames needs its rounds counted.
    if (device.trusts_times && update.state.required()[*slot.required].keys.empty())
        return slots_.choose(update, false);
    auto& message = grown_to(device.messages, *slot.required);
    // CAN may deliver a frame twice. In a message of several frames, that would look like the start of a round.
    if (std::exchange(message.last_slot, update.slot) == update.slot &&
        !update.state.required()[*slot.required].keys.empty()) {
        message.last_slot.reset();
        return;
    }
    auto& round = grown_to(device.slots, update.slot);
    if (round == message.count) {
        ++message.count;
        if (!device.trusts_times)
            message.among_others.note(others_clock(++device.total, message.count), true);
    }
    if (const auto missed = message.count - std::exchange(round, message.count) - 1; missed >= missed_too_often)
        report_missed_frame(slot, missed);
}

/// For one frame of a message that has several, such as the 16 frames of SECH's cells.
void TimeoutMonitor::report_missed_frame(const DeviceState::Slot& slot, std::uint64_t missed) {
    const auto& record = slot.record;
    findings_.add(place_of(record), text("silent {}", record.message), "silent",
                  text("its {} message came {} times without {}", record.message, missed,
                       record.fields().empty() ? "one of its frames" : record.fields().front().key.stem()),
                  record.time);
}

/// Applies `--silence` and canvolt's own polling to the timeout that the slot has by itself.
Duration TimeoutMonitor::timeout_of(const DeviceState& state, const DeviceState::Slot& slot,
                                    Duration own) const {
    if (own == no_timeout || !criteria_.silence || !pack_.has_times())
        return std::max(own, least_timeout_);
    // A short --silence is about the device. It must not fail a message that is slow by design.
    const bool is_essential = slot.required && state.required()[*slot.required].kind == Kind::essential;
    return std::max(*criteria_.silence, is_essential ? std::min(own, state.learnt_period(slot) * 3 / 2)
                                                     : std::max(own, least_timeout_));
}

Gap TimeoutMonitor::worst_gap(const DeviceState& state, const DeviceState::Slot& slot, Time now) const {
    const auto of_pages = slot.required ? state.required()[*slot.required].any_frame.longest_gap(now) : Gap{};
    return worst_of(
        {with_timeout(slot.arrivals.longest_gap(now), timeout_of(state, slot, state.timeout_of(slot))),
         with_timeout(of_pages, timeout_of(state, slot, state.timeout_of_pages(slot)))});
}

bool TimeoutMonitor::was_stale(const Place& place, const DeviceState::Slot& slot) const {
    const auto& state = *pack_.state_of(place);
    const auto was_too_long = [&](const Gap& gap) { return gap.length > timeout_of(state, slot, gap.timeout); };
    return worst_gap(state, slot, pack_.now(place)).is_too_long() || was_too_long(slot.earlier_gap) ||
           was_too_long(slot.earlier_pause);
}

/// A BMS's module is there from when its BMS is.
Time TimeoutMonitor::start_of(const Place& place) const {
    const auto* bms = is_bms_module(pack_, place.second) ? pack_.state_of(parent_of(place)) : nullptr;
    const auto own = pack_.state_of(place)->heard().first();
    return bms == nullptr ? own : std::min(own, bms->heard().first());
}

/// From when the device was first heard until this message first came. A host asks a device who it is long
/// before it asks for values, so this counts only if the device was already sending other required messages.
Gap TimeoutMonitor::wait_for_first(const Place& place, const DeviceState& state,
                                   const DeviceState::Slot& slot) const {
    const auto& message = state.required()[*slot.required];
    const auto came_at_once = [&](const DeviceState::Required& other) {
        return &other != &message && other.any_frame.first() != no_time &&
               other.any_frame.first() - state.heard().first() <= 1s;
    };
    if (message.kind == Kind::optional || message.asked_at != no_time ||
        (message.period == 0s && std::ranges::none_of(state.required(), came_at_once)))
        return {};
    const auto first = message.period > 0s ? slot.arrivals.first() : message.any_frame.first();
    return {start_of(place), first - start_of(place), timeout_of(state, slot, state.timeout_of(slot))};
}

/// The worst gap of each required message that has one.
std::vector<TimeoutMonitor::MessageGap> TimeoutMonitor::gaps_of(const Place& place, Time now,
                                                                bool is_final) const {
    const auto& state = *pack_.state_of(place);
    std::vector<Gap> worst;
    for (const auto& message : state.required()) {
        auto& gap = worst.emplace_back(message.worst_unanswered);
        gap.timeout = std::max(gap.timeout, pack_.has_times() ? criteria_.silence.value_or(0s) : gap.timeout);
    }
    for (const auto& slot : state.slots()) {
        if (!slot.required)
            continue;
        auto& gap = worst[*slot.required];
        gap =
            worst_of({gap, with_timeout(slot.earlier_gap, timeout_of(state, slot, slot.earlier_gap.timeout))});
        // In a log, the usual gap can still grow when a host's next burst of requests comes.
        const bool is_certain = is_final || least_timeout_ > 0s || slot.arrivals.steady_period() > 0s;
        if (state.is_due(slot) && is_certain)
            gap = worst_of(
                {gap, worst_gap(state, slot, now), is_final ? wait_for_first(place, state, slot) : Gap{}});
    }
    std::vector<MessageGap> gaps;
    for (std::size_t index = 0; index < worst.size(); ++index) {
        if (worst[index].is_too_long())
            gaps.push_back({state.required()[index].message, worst[index]});
    }
    return gaps;
}

bool TimeoutMonitor::had_time_for(const Place& place, Duration period) const {
    const bool has_bms = is_bms_module(pack_, place.second) && pack_.state_of(parent_of(place)) != nullptr;
    const auto& state = *pack_.state_of(has_bms ? parent_of(place) : place);
    auto timeout = timeout_for({.documented = period, .assumed = state.fastest_period()});
    // A log may have no times, or have been replayed faster. A message with a documented period shows by how
    // much.
    const auto documented = [&state](const DeviceState::Slot& slot) {
        return slot.required && state.learnt_period(slot) > 0s ? state.required()[*slot.required].period : 0s;
    };
    if (const auto paced =
            std::ranges::find_if(state.slots(), [&](const auto& slot) { return documented(slot) > 0s; });
        period > 0s && paced != state.slots().end()) {
        const double pace = seconds(state.learnt_period(*paced)) / seconds(documented(*paced));
        const auto scaled =
            std::max(std::chrono::duration_cast<Duration>(timeout * pace), shortest_learnt_timeout);
        timeout = pack_.has_times() ? std::min(timeout, scaled) : scaled;
    }
    return pack_.now(place) - start_of(place) >
           std::max({timeout, least_timeout_, criteria_.silence.value_or(0s)});
}

void TimeoutMonitor::judge_absence(const Place& place, const DeviceState& state,
                                   const DeviceState::Required& message, std::uint64_t rounds) {
    const bool has_come = message.any_frame.last() != no_time;
    const auto lacking =
        std::ranges::find_if(message.keys, [&state](const std::string& key) { return !state.has(key); });
    if (has_come && lacking == message.keys.end())
        return;
    const auto period = message.stated_period > 0s ? message.stated_period : message.period;
    // A log may start and end within a message of several frames, but then its third round is whole.
    // A DBC does not say how its pages take turns, so each of them gets the time for a turn of all.
    const auto turn_of_all = (period > 0s ? period : state.fastest_period()) * std::ssize(message.keys);
    const bool is_due = has_come ? rounds >= 3 || (state.traits().declared && had_time_for(place, turn_of_all))
                                 : message.kind == Kind::essential ||
                                       (message.kind == Kind::always && had_time_for(place, period));
    if (!is_due) {
        never_due_[place.second.family].insert(message.message);
        return;
    }
    findings_.add(place, text("absent {}", message.message), "no_data",
                  has_come
                      ? text("its {} message never had {}", message.message, *lacking)
                      : text("it never sent its {} message{}", message.message,
                             message.kind == Kind::essential ? ", which says whether it has an alarm" : ""),
                  no_time);
}

/// Neither of these is a fault: a device may have been switched on late, and one report gives no period to
/// hold it to. But nothing is known of it for that time.
void TimeoutMonitor::note_unproved_times(const Place& place, const DeviceState& state) {
    if (!pack_.has_times() || is_bms_module(pack_, place.second) || state.heard().first() == no_time)
        return;
    const auto wait = state.heard().first() - pack_.decoder().clock().start();
    if (least_timeout_ == 0s && wait > timeout_for({.assumed = state.fastest_period()}))
        latecomers_.emplace_back(place.second, wait);
    if (state.fastest_period() == 0s && !findings_.has(place, "silent") &&
        pack_.now(place) - state.heard().last() > shortest_learnt_timeout)
        findings_.add_not_seen("anything after the only report of", place.second);
}

/// False where the times are absent or all the same, or the log was replayed faster than the device can send.
bool TimeoutMonitor::has_real_times(const DeviceState& state) const {
    return pack_.has_times() &&
           state.fastest_period() >= std::max(state.traits().shortest_period, shortest_likely_period) * 3 / 4;
}

/// For a log without real times: a message is missed when the device's others go on without it.
void TimeoutMonitor::judge_by_rounds(const Place& place, const DeviceState& state, const DeviceRounds& rounds) {
    for (std::size_t index = 0; index < rounds.messages.size(); ++index) {
        const auto count = rounds.messages[index].count;
        const auto& among_others = rounds.messages[index].among_others;
        const auto gap = among_others.longest_gap(others_clock(rounds.total, count));
        // Twice the usual timeout, since slower messages make this clock uneven.
        if (const auto name = state.required()[index].message;
            count >= rounds_to_learn && gap.length > 2 * timeout_for({.learnt = among_others.usual_gap()}))
            findings_.add(
                place, text("silent {}", name), "silent",
                text("its {} message was missing while its others came {} times", name, gap.length / 1s),
                no_time);
    }
}

void TimeoutMonitor::judge_so_far(const Place& place, Time now) {
    if (pack_.has_times() && pack_.state_of(place) != nullptr)
        report_gaps(place, gaps_of(place, now, false), now, false);
}

void TimeoutMonitor::judge(const Place& place) {
    const auto* state = pack_.state_of(place);
    if (state == nullptr) {
        findings_.add(place, "absent", "no_data", "it never said whether it has an alarm", no_time);
        return;
    }
    auto& rounds = grown_to(rounds_, *pack_.index_of(place));
    rounds.messages.resize(state->required().size());
    rounds.slots.resize(state->slots().size());
    for (std::size_t index = 0; index < rounds.messages.size(); ++index)
        judge_absence(place, *state, state->required()[index], rounds.messages[index].count);
    auto gaps = gaps_of(place, pack_.now(place), true);
    // A host may ask for one message more often than for another, or turn it off.
    if (gaps.empty() && !rounds.trusts_times && !has_real_times(*state) && !state->was_addressed())
        judge_by_rounds(place, *state, rounds);
    report_gaps(place, std::move(gaps), pack_.now(place), true);
    for (std::size_t index = 0; index < rounds.slots.size(); ++index) {
        const auto& slot = state->slots()[index];
        const auto missed = slot.required ? rounds.messages[*slot.required].count - rounds.slots[index] : 0;
        if (missed > missed_too_often)
            report_missed_frame(slot, missed - 1);
    }
    note_unproved_times(place, *state);
}

/// One silence of the whole device is one finding, however many messages it takes with it.
void TimeoutMonitor::report_gaps(const Place& place, std::vector<MessageGap> gaps, Time now, bool is_final) {
    auto silence = pack_.state_of(place)->heard().longest_gap(now);
    silence.timeout = pack_.has_times() ? criteria_.silence.value_or(no_timeout) : no_timeout;
    const auto goes_on = [&](const Gap& gap) { return !is_final && gap.end() == now; };
    std::vector<std::string> messages;
    std::erase_if(gaps, [&](const MessageGap& one) {
        const auto& gap = one.gap;
        const auto overlap = silence.from == no_time
                                 ? 0s
                                 : std::min(silence.end(), gap.end()) - std::max(silence.from, gap.from);
        if (overlap <= gap.length / 2)
            return false;
        // The first message of a round times out a little before the device as a whole has been silent so long.
        if (silence.length <= gap.timeout)
            return goes_on(silence);
        messages.emplace_back(one.message);
        silence.timeout = std::min(silence.timeout, gap.timeout);
        return true;
    });
    if (silence.is_too_long())
        report_gap(place, "silent",
                   messages.empty() ? "it fell silent" : text("it fell silent, and sent no {}", join(messages)),
                   silence, goes_on(silence));
    for (const auto& [message, gap] : gaps)
        report_gap(place, text("silent {}", message), text("its {} message was missing", message), gap,
                   goes_on(gap));
}

void TimeoutMonitor::report_gap(const Place& place, std::string_view kind, std::string reason, const Gap& gap,
                                bool goes_on) {
    if (!pack_.has_times()) {
        findings_.add(place, kind, "silent", reason + " while its family's other frames went on", no_time);
        return;
    }
    const auto& clock = pack_.decoder().clock();
    reason += text(" for {}{:.1f} s", goes_on ? "at least " : "", seconds(gap.length));
    if (clock.longest_gap() >= gap.length * 9 / 10 && !goes_on && gap.end() < pack_.now(place))
        reason += "; nothing at all was heard then, or else the logger's clock stepped";
    if (auto* finding = findings_.add(place, kind, "silent", std::move(reason), clock.logged(gap.from)))
        finding->details.add_number("value", {gap.length / 100ms, 1})
            .add_number("limit", {gap.timeout / 100ms, 1});
}

std::vector<std::string> TimeoutMonitor::not_seen() const {
    std::vector<std::string> phrases;
    for (const auto& [family, messages] : never_due_)
        phrases.push_back(text("{} {}", family, join({messages.begin(), messages.end()})));
    if (!latecomers_.empty()) {
        const auto& [device, wait] =
            *std::ranges::max_element(latecomers_, {}, &std::pair<Device, Duration>::second);
        phrases.push_back(text("the first {:.1f} s of {}", seconds(wait), to_string(device)));
        if (latecomers_.size() > 1)
            phrases.back() += text(", and the start of {}", counted(latecomers_.size() - 1, "other device"));
    }
    return phrases;
}

} // namespace canvolt
