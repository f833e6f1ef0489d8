#include "canvolt/check/timeout_monitor.hpp"

#include "canvolt/support/text.hpp"

#include <utility>

namespace canvolt {
namespace {

constexpr std::string_view question_prefix = "get_";
/// A message within this long of a question is its answer.
constexpr Duration answer_window = 1s;
/// A host whose questions the log leaves out may have asked a few times within this long.
constexpr Duration longest_burst = 250ms;
/// As for time, two in a row may be lost.
constexpr unsigned missed_too_often = 3;
/// After this many rounds, a message has shown how it goes with its companions.
constexpr std::uint64_t rounds_of_a_habit = 5;
/// For a family whose document states none.
constexpr Duration shortest_likely_period = 20ms;

/// The rounds of a device's other messages, as a time.
Time companions_clock(std::uint64_t all_rounds, std::uint64_t own_rounds) {
    return Time{} + std::chrono::seconds{static_cast<std::int64_t>(all_rounds - own_rounds)};
}

bool asks_for(const Record& request, const RequiredMessage& need) {
    if (request.message == need.asked_by || request.message.substr(question_prefix.size()) == need.message)
        return true;
    const auto* list = request.find("messages");
    return list != nullptr && std::ranges::count(split(request.text_of(*list), ','), need.message) > 0;
}

/// Whether some other message that a verdict needs came first.
bool has_other_need(const DeviceState& state, std::size_t need) {
    return std::ranges::any_of(state.slots(), [&](const DeviceState::Slot& part) {
        return part.need && part.need != need &&
               part.freshness.first() - state.heard().first() <= answer_window;
    });
}

Time logged(const Pack& pack, Time steady) {
    return pack.has_times() ? pack.decoder().clock().logged(steady) : no_time;
}

} // namespace

void TimeoutMonitor::on_update(const Pack::Update& update) {
    const auto& part = update.state.slots()[update.slot];
    if (!part.need)
        return;
    auto& own = grown_to(registers_, update.device);
    auto& asking = grown_to(own.asking, *part.need);
    auto asked = asking.last_asked;
    if (!last_broadcast_.empty()) {
        if (const auto to_all = last_broadcast_.find(update.record.device.family);
            to_all != last_broadcast_.end())
            asked = std::max(asked, to_all->second);
    }
    asking.unanswered = 0;
    if (asked == no_time || update.time - asked > answer_window) {
        asking.first_unasked = asking.first_unasked == no_time ? update.time : asking.first_unasked;
        asking.last_unasked = update.time;
    }
    // The pages of a multiplexed message need not come equally often.
    if (update.family.traits().declared)
        return;
    auto& round = grown_to(own.rounds, update.slot);
    if (round == asking.rounds)
        asking.among_others.note(companions_clock(++own.all_rounds, ++asking.rounds));
    if (const auto missed = asking.rounds - std::exchange(round, asking.rounds) - 1; missed >= missed_too_often)
        note_missed_rounds(place_of(update.record), part, missed, update.record.time);
}

void TimeoutMonitor::on_request(const Record& request, Time time) {
    const bool is_question = request.message.starts_with(question_prefix);
    if (request.device.address.is_everyone() && is_question)
        last_broadcast_[request.device.family] = time;
    const auto place = place_of(request);
    const auto index = pack_.index_of(place);
    if (!index)
        return;
    grown_to(registers_, *index).was_addressed = true;
    const auto needs = pack_.state_of(place)->required_messages();
    for (std::size_t need = 0; need < needs.size(); ++need) {
        auto& asking = grown_to(grown_to(registers_, *index).asking, need);
        if (!is_question)
            asking.first_unasked = asking.last_unasked = no_time;
        else if (asks_for(request, needs[need]))
            note_question(place, needs[need], asking, time);
    }
}

void TimeoutMonitor::note_question(const Place& place, const RequiredMessage& need, Asking& asking, Time time) {
    asking.last_asked = time;
    if (asking.unanswered++ == 0)
        asking.first_unanswered = time;
    // What must always come is held to its period in any case.
    const auto patience = std::max(Freshness::shortest_observed_allowance, criteria_.silence.value_or(0s));
    if (need.kind == RequiredMessage::Kind::optional && asking.unanswered > missed_too_often &&
        (!pack_.has_times() || time - asking.first_unanswered > patience))
        findings_.add(
            place, text("silent {}", need.message), "silent",
            text("it was asked for its {} message again and again, and did not send it", need.message),
            logged(pack_, asking.first_unanswered));
}

void TimeoutMonitor::note_missed_rounds(const Place& place, const DeviceState::Slot& part, std::uint64_t missed,
                                        Time time) {
    findings_.add(place, text("silent {}", part.record.message), "silent",
                  text("its {} message came {} times without {}", part.record.message, missed,
                       part.record.fields().empty() ? "a part" : part.record.fields().front().key.stem()),
                  time);
}

Duration TimeoutMonitor::allowance_of(const DeviceState& state, const DeviceState::Slot& part) const {
    const auto own = state.allowed_pause_of(part);
    if (!own)
        return Duration::max();
    if (!criteria_.silence || !pack_.has_times())
        return std::max(*own, least_allowance_);
    // A short --silence is about the device, and must not fail a message that is slow by nature.
    const bool is_essential =
        part.need && state.required_messages()[*part.need].kind == RequiredMessage::Kind::essential;
    const auto by_spec = is_essential ? std::min(*own, part.freshness.observed().value_or(0s) * 3 / 2)
                                      : std::max(*own, least_allowance_);
    return std::max(*criteria_.silence, by_spec);
}

/// Of a multiplexed message as a whole, by its documented period.
std::optional<TimeoutMonitor::Gap> TimeoutMonitor::lapse_of_pages(const Place& place, const DeviceState& state,
                                                                  const DeviceState::Slot& part) const {
    if (!part.is_page || !part.need)
        return std::nullopt;
    const auto& need = state.required_messages()[*part.need];
    const Gap lapse{
        need.message, state.message_of(part).longest_pause(pack_.now(place)),
        std::max({Freshness{need.period}.allowance(), least_allowance_, criteria_.silence.value_or(0s)})};
    return lapse.pause.length > lapse.allowance ? std::optional{lapse} : std::nullopt;
}

std::optional<Freshness::Pause> TimeoutMonitor::lapse_of(const Place& place,
                                                         const DeviceState::Slot& part) const {
    if (const auto lapse = lapse_of_pages(place, *pack_.state_of(place), part))
        return lapse->pause;
    const auto pause = part.freshness.longest_pause(pack_.now(place));
    return pause.length > allowance_of(*pack_.state_of(place), part) ? std::optional{pause} : std::nullopt;
}

/// A module is there from when its BMS is.
Time TimeoutMonitor::start_of(const Place& place) const {
    const auto* whole = is_part(pack_, place.second) ? pack_.state_of(whole_of(place)) : nullptr;
    const auto own = pack_.state_of(place)->heard().first();
    return whole == nullptr ? own : std::min(own, whole->heard().first());
}

/// It may have been switched on late, so this is no fault, but nothing is known of it before.
void TimeoutMonitor::note_late_start(const Place& place, const DeviceState& state) {
    const bool was_polled = least_allowance_ > 0s;
    if (was_polled || !pack_.has_times() || is_part(pack_, place.second) || state.heard().first() == no_time)
        return;
    const auto wait = state.heard().first() - pack_.decoder().clock().start();
    if (wait > Freshness{}.allowance(state.period()))
        latecomers_.emplace_back(place.second, wait);
}

bool TimeoutMonitor::had_time_for(const Place& place, Duration period) const {
    const auto* state = pack_.state_of(
        is_part(pack_, place.second) && pack_.state_of(whole_of(place)) != nullptr ? whole_of(place) : place);
    auto allowance = Freshness{period}.allowance(state->period());
    // Where the clock is not in seconds, or was sped up, the device's own messages tell its pace.
    const auto paced = std::ranges::find_if(state->slots(), [state](const DeviceState::Slot& part) {
        return part.need && state->required_messages()[*part.need].period > 0s && part.freshness.observed();
    });
    if (period > 0s && paced != state->slots().end()) {
        const double pace =
            seconds(*paced->freshness.observed()) / seconds(state->required_messages()[*paced->need].period);
        const auto scaled = std::max(std::chrono::duration_cast<Duration>(allowance * pace),
                                     Freshness::shortest_observed_allowance);
        allowance = pack_.has_times() ? std::min(allowance, scaled) : scaled;
    }
    return pack_.now(place) - start_of(place) >
           std::max({allowance, least_allowance_, criteria_.silence.value_or(0s)});
}

void TimeoutMonitor::judge_absence(const Place& place, const DeviceState& state, const RequiredMessage& need,
                                   const Asking& asking) {
    const bool has_come = std::ranges::any_of(
        state.slots(), [&need](const DeviceState::Slot& part) { return part.record.message == need.message; });
    const auto lacking =
        std::ranges::find_if(need.keys, [&state](const std::string& key) { return !state.has(key); });
    if (has_come && lacking == need.keys.end())
        return;
    // A log may start and end within a message of several frames, but then its third round is whole.
    const bool is_due =
        has_come ? asking.rounds >= 3
                 : need.kind == RequiredMessage::Kind::essential ||
                       (need.kind == RequiredMessage::Kind::always && had_time_for(place, need.period));
    if (!is_due) {
        not_seen_[place.second.family].insert(need.message);
        return;
    }
    findings_.add(
        place, text("absent {}", need.message), "no_data",
        has_come
            ? text("its {} message never had {}", need.message, *lacking)
            : text("it never sent its {} message{}", need.message,
                   need.kind == RequiredMessage::Kind::essential ? ", which says whether it has an alarm" : ""),
        no_time);
}

std::optional<TimeoutMonitor::Gap> TimeoutMonitor::lapse_of_need(const Place& place, const DeviceState& state,
                                                                 std::size_t need, const Asking& asking) const {
    const auto& wanted = state.required_messages()[need];
    const bool is_optional = wanted.kind == RequiredMessage::Kind::optional;
    const bool comes_by_itself =
        asking.first_unasked != no_time &&
        (wanted.period > 0s || asking.last_unasked - asking.first_unasked > longest_burst);
    if (is_optional && !comes_by_itself)
        return std::nullopt;
    std::optional<Gap> worst;
    for (const auto& part : state.slots()) {
        if (part.need != need)
            continue;
        if (const auto lapse = lapse_of_pages(place, state, part))
            return lapse;
        auto pause = part.freshness.longest_pause(pack_.now(place));
        // A host asks a device who it is before it asks for values, so only what comes unasked can come late.
        if (const auto wait = part.freshness.first() - start_of(place);
            !is_optional && asking.last_asked == no_time &&
            (wanted.period > 0s || has_other_need(state, need)) && wait > pause.length)
            pause = {start_of(place), wait};
        if (const auto allowance = allowance_of(state, part);
            pause.length > allowance && (!worst || pause.length > worst->pause.length))
            worst = {wanted.message, pause, allowance};
    }
    return worst;
}

/// Not where they are absent or all the same, or the log was replayed faster than the device can send.
bool TimeoutMonitor::times_tell_pace(const Place& place, const DeviceState& state) const {
    const auto period = state.period();
    const auto documented = pack_.families().named(place.second.family).traits().shortest_period;
    return pack_.has_times() && period && *period >= std::max(documented, shortest_likely_period) * 3 / 4;
}

void TimeoutMonitor::judge_by_companions(const Place& place, const RequiredMessage& need, const Register& own,
                                         const Asking& asking) {
    // A host may ask for one message more often than for another, or turn it off.
    if (own.was_addressed || last_broadcast_.contains(place.second.family) || asking.rounds < rounds_of_a_habit)
        return;
    // Twice the usual allowance, since slower companions make this clock uneven.
    const auto pause = asking.among_others.longest_pause(companions_clock(own.all_rounds, asking.rounds));
    if (pause.length > 2 * asking.among_others.allowance())
        findings_.add(
            place, text("silent {}", need.message), "silent",
            text("its {} message was missing while its others came {} times", need.message, pause.length / 1s),
            no_time);
}

void TimeoutMonitor::judge(const Place& place) {
    const auto* state = pack_.state_of(place);
    if (state == nullptr) {
        findings_.add(place, "absent", "no_data", "it never said whether it has an alarm", no_time);
        return;
    }
    auto& own = grown_to(registers_, *pack_.index_of(place));
    own.asking.resize(state->required_messages().size());
    own.rounds.resize(state->slots().size());
    note_late_start(place, *state);
    std::vector<Gap> lapses;
    for (std::size_t need = 0; need < state->required_messages().size(); ++need) {
        judge_absence(place, *state, state->required_messages()[need], own.asking[need]);
        if (const auto lapse = lapse_of_need(place, *state, need, own.asking[need]))
            lapses.push_back(*lapse);
    }
    const bool is_unproved = lapses.empty() && !times_tell_pace(place, *state);
    for (std::size_t need = 0; is_unproved && need < state->required_messages().size(); ++need)
        judge_by_companions(place, state->required_messages()[need], own, own.asking[need]);
    report_lapses(place, *state, std::move(lapses));
    for (std::size_t index = 0; const auto& part : state->slots()) {
        const auto missed = part.need ? own.asking[*part.need].rounds - own.rounds[index] : 0;
        if (++index; missed > missed_too_often)
            note_missed_rounds(place, part, missed - 1, part.record.time);
    }
}

void TimeoutMonitor::report_lapses(const Place& place, const DeviceState& state, std::vector<Gap> lapses) {
    // One silence of the whole device is one finding, however many messages it takes with it.
    const auto silence = state.heard().longest_pause(pack_.now(place));
    auto allowance = pack_.has_times() ? criteria_.silence.value_or(Duration::max()) : Duration::max();
    std::vector<std::string> messages;
    std::erase_if(lapses, [&](const Gap& lapse) {
        const bool is_within = silence.length > lapse.pause.length / 2 && silence.length > lapse.allowance &&
                               silence.from >= lapse.pause.from &&
                               silence.from < lapse.pause.from + lapse.pause.length;
        if (is_within) {
            messages.emplace_back(lapse.message);
            allowance = std::min(allowance, lapse.allowance);
        }
        return is_within;
    });
    if (silence.length > allowance)
        report_silence(place, "silent",
                       messages.empty() ? "it fell silent"
                                        : text("it fell silent, {} and all,", join(messages)),
                       {{}, silence, allowance});
    for (const auto& lapse : lapses)
        report_silence(place, text("silent {}", lapse.message),
                       text("its {} message was missing", lapse.message), lapse);
}

void TimeoutMonitor::report_silence(const Place& place, std::string_view kind, std::string reason,
                                    const Gap& lapse) {
    const auto& [from, length] = lapse.pause;
    if (!pack_.has_times()) {
        findings_.add(place, kind, "silent", reason + " while its family's other frames went on", no_time);
        return;
    }
    reason += text(" for {:.1f} s", seconds(length));
    if (pack_.decoder().clock().longest_gap() >= length * 9 / 10 && from + length < pack_.now(place))
        reason += "; nothing at all was heard then, or else the logger's clock stepped";
    if (auto* finding = findings_.add(place, kind, "silent", std::move(reason), logged(pack_, from)))
        finding->details.add_number("value", {length / 100ms, 1})
            .add_number("limit", {lapse.allowance / 100ms, 1});
}

std::string TimeoutMonitor::not_seen() const {
    std::vector<std::string> gaps;
    for (const auto& [family, messages] : not_seen_)
        gaps.push_back(text("{} {}", family, join({messages.begin(), messages.end()})));
    if (!latecomers_.empty()) {
        const auto& [device, wait] =
            *std::ranges::max_element(latecomers_, {}, &std::pair<Device, Duration>::second);
        gaps.push_back(text("the first {:.1f} s of {}", seconds(wait), to_string(device)));
        if (latecomers_.size() > 1)
            gaps.back() += text(", and the start of {}", counted(latecomers_.size() - 1, "other device"));
    }
    return join(gaps, "; ");
}

} // namespace canvolt
