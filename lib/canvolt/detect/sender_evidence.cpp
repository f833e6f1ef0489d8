#include "canvolt/detect/sender_evidence.hpp"

namespace canvolt {
namespace {

// One point is one step of `Evidence`. canvolt-figures(7) has the rate of phantoms that these give.

/// By `ForeignTraffic`. Alone on a bus or in a filtered pipe, one fair message will do. In heavy traffic it
/// takes a compelling one, or two kinds of evidence.
constexpr std::array needed_points{2, 3, 4};
/// Still enough for heavy traffic after the penalties that later frames could bring.
constexpr int certain_points = 6;
/// For a message that came only ever just after a question to its sender.
constexpr int answer_points = 2;
/// For keeping to the documented period, or against a faster one. It is small, as a log may be replayed faster.
constexpr int pace_points = 1;
/// Against a message whose identifier mostly carries something else, or whose values jump.
constexpr int misfit_penalty = 2;
/// Against a device that would share its identifiers with a foreign node. It is small, as such buses exist.
constexpr int id_conflict_penalty = 1;
/// One frame of a varying signal can fit by luck; this many in a row hardly do.
constexpr unsigned steady_frames = 3;
/// Any real device is confirmed long before it has sent this many different messages.
constexpr std::size_t most_entries = 48;

constexpr int points_of(Evidence evidence) {
    return static_cast<int>(evidence);
}

} // namespace

struct SenderEvidence::Sum {
    /// The entry that is worth most.
    const Entry* best = nullptr;
    int best_worth = 0;
    int points = 0;
    unsigned frames = 0;
    unsigned messages = 0;
    bool was_asked = false;
};

unsigned SenderEvidence::add(const Sighting& sighting) {
    const auto& [frame, match, time, agrees, answers_question] = sighting;
    auto entry = std::ranges::find_if(entries_, [&sighting](const Entry& known) {
        return known.id == sighting.frame.id && known.message->name == sighting.match.message->name;
    });
    if (entry == entries_.end()) {
        if (entries_.size() == most_entries)
            return 0;
        entry = entries_.insert(
            entry, {.id = frame.id, .message = match.message, .length = frame.length, .first = time});
        device_ = match.device;
        is_host_ = is_from_host(match.message->role);
    }
    is_marked_sent_ = frame.direction == Direction::sent;
    entry->evidence += static_cast<unsigned>(match.evidence);
    entry->agreements += agrees ? 1 : 0;
    entry->answers += answers_question ? 1 : 0;
    if (entry->message == match.message) {
        ++entry->rounds;
        entry->last = time;
    }
    return ++entry->frames;
}

unsigned SenderEvidence::frames_on(CanId id) const {
    unsigned frames = 0;
    for (const auto& entry : entries_)
        frames += entry.id == id ? entry.frames : 0;
    return frames;
}

int SenderEvidence::best_evidence() const {
    int best = 0;
    for (const auto& entry : entries_)
        best = std::max(best, entry.mean_evidence());
    return best;
}

int SenderEvidence::worth_of(const Entry& entry, const Context& context) const {
    const auto* history = context.history_on(entry.id);
    const int evidence = entry.mean_evidence();
    if (history == nullptr || history->drifts())
        return 0;
    // The host that recorded the log may speak to several families on one identifier.
    const bool is_own_host = is_host_ && is_marked_sent_;
    const bool is_explained_otherwise =
        history->has_mostly_unknown_commands() ||
        (evidence < points_of(Evidence::strong) && context.has_rival_on(entry.id));
    if (is_explained_otherwise && !is_own_host && evidence < points_of(Evidence::proof))
        return 0;
    return evidence - (history->is_outnumbered(entry.length) || history->is_erratic() ? misfit_penalty : 0);
}

int SenderEvidence::points_for_pace(const Entry& entry, const Traits& traits) const {
    if (is_host_)
        return is_marked_sent_ ? pace_points : 0;
    if (entry.rounds < 3 || entry.answers > 0 || entry.first == no_time || entry.last == no_time)
        return 0;
    if (entry.last - entry.first < traits.shortest_period * (entry.rounds - 1) * 3 / 4)
        return -pace_points;
    // Slow frames are common, so this only backs up a message that is good in itself.
    return entry.mean_evidence() >= points_of(Evidence::strong) ? pace_points : 0;
}

SenderEvidence::Sum SenderEvidence::add_up(const Context& context) const {
    Sum sum;
    std::map<std::string_view, int> by_message;
    bool agrees = false;
    for (const auto& entry : entries_) {
        const int worth = worth_of(entry, context);
        const auto* history = context.history_on(entry.id);
        if (history != nullptr && (!history->is_erratic() || history->breaks() == 1))
            agrees = agrees || (entry.agreements >= 2 && 2 * entry.agreements > entry.frames);
        if (worth <= 0)
            continue;
        auto& known = by_message[entry.message->name];
        known = std::max(known, worth);
        sum.frames += entry.frames;
        // A foreign cyclic frame can follow a question too, but it also comes without one.
        sum.was_asked = sum.was_asked || entry.answers == entry.frames;
        if (worth > sum.best_worth) {
            sum.best = &entry;
            sum.best_worth = worth;
        }
    }
    if (sum.best == nullptr)
        return sum;
    // Nearly any frame is a weak match for some message, so each further message gives one point less.
    sum.points = 1;
    for (const auto& [name, worth] : by_message) {
        sum.points += worth - 1;
        sum.messages += worth > 1 ? 1 : 0;
    }
    sum.points += (agrees && sum.best->mean_evidence() >= points_of(Evidence::fair) ? agreement_points : 0) +
                  (sum.was_asked ? answer_points : 0) + points_for_pace(*sum.best, context.traits) -
                  (context.has_id_conflict ? id_conflict_penalty : 0);
    return sum;
}

Confidence SenderEvidence::weigh(const Context& context) const {
    const auto sum = add_up(context);
    if (sum.best == nullptr)
        return Confidence::nothing;
    const bool is_shared_bus = context.foreign_traffic == ForeignTraffic::heavy;
    const bool is_strong = sum.best_worth >= points_of(Evidence::strong) && !is_shared_bus;
    const bool one_will_do = sum.was_asked || sum.best_worth >= points_of(Evidence::proof) ||
                             (is_strong && context.family_has_device);
    const bool is_steady = sum.frames >= (one_will_do ? 1 : is_strong ? 2 : steady_frames);
    const bool lacks_companions = context.traits.sends_several_messages && sum.messages < 2;
    // A command is an address, a code and padding, and so is the OSEK network management of many cars.
    const bool is_lone_host = is_host_ && is_shared_bus && !context.family_has_device && !is_marked_sent_ &&
                              sum.best_worth < points_of(Evidence::proof);
    if (is_lone_host)
        return Confidence::nothing;
    if (is_steady && !lacks_companions && sum.points >= certain_points)
        return Confidence::beyond_doubt;
    if (is_steady && !(lacks_companions && is_shared_bus) &&
        sum.points >= needed_points.at(static_cast<std::size_t>(context.foreign_traffic)))
        return Confidence::enough;
    // `-f` decodes whatever has the right length. Suggested on weak evidence, it would turn the frames 351 to
    // 35E of an inverter battery into modules with alarms.
    const bool is_alone = context.foreign_traffic == ForeignTraffic::none;
    const bool is_convincing = sum.best_worth >= points_of(is_alone ? Evidence::fair : Evidence::strong);
    const bool is_accident = is_shared_bus && (!is_steady || context.has_id_conflict);
    return is_convincing && !is_accident ? Confidence::near_miss : Confidence::nothing;
}

} // namespace canvolt
