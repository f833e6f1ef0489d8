#include "canvolt/detect/detector.hpp"

#include <utility>

namespace canvolt {
namespace {

/// The slowest documented reply, to a broadcast, takes 510 ms.
constexpr Duration answer_time = 600ms;
/// In a log without timestamps, an answer comes within this many frames.
constexpr std::uint64_t answer_frames = 64;
/// A device sends its frames in bursts, and one burst is within this many.
constexpr std::uint64_t companion_frames = 32;
constexpr std::size_t most_open_questions = 32;
/// A candidate that has long lacked evidence is weighed again after this many frames.
constexpr unsigned reweigh_frames = 256;

class RecentOnBus final : public Recent {
public:
    RecentOnBus(const IdentifierTable& identifiers, std::size_t family)
        : identifiers_{identifiers}, family_{family} {}

    [[nodiscard]] const Frame* on(CanId id) const override {
        const auto* known = identifiers_.find(id);
        const auto* history = known == nullptr ? nullptr : known->history_of(family_);
        return history == nullptr ? nullptr : history->last_fit();
    }

private:
    const IdentifierTable& identifiers_;
    std::size_t family_;
};

bool has_sound_content(const Frame& frame, const Claim& claim) {
    // Zeros are a healthy device's usual status, and a host may send commands that are not published.
    return claim.match.evidence > Evidence::none ||
           (claim.match.evidence == Evidence::none && claim.match.flaw == nullptr &&
            (payload_word(frame) == 0 || claim.is_from_host()));
}

} // namespace

Detector::Detector(const Families& families, bool trusting)
    : families_{families}, trusting_{trusting}, identifiers_{families} {
    for (std::size_t family = 0; family < std::min(families.all().size(), in_use_.size()); ++family)
        in_use_[family] = families.is_in_use(*families.all()[family]);
}

ForeignTraffic Detector::foreign_traffic() const {
    return foreign_identifiers_ == 0                          ? ForeignTraffic::none
           : foreign_identifiers_ < heavy_traffic_identifiers ? ForeignTraffic::light
                                                              : ForeignTraffic::heavy;
}

// The fast path is inlined here, and the rest is marked noinline.
[[gnu::flatten]] void Detector::observe(const Frame& frame, Time steady, Claims& claims) {
    ++frames_;
    auto* identifier = identifiers_.find_or_add(frame.id);
    claims.is_final = identifier == nullptr;
    if (identifier != nullptr && !takes_fast_path(frame, steady, *identifier, claims))
        ask_all_families(frame, steady, *identifier, claims);
}

[[gnu::noinline]] void Detector::ask_all_families(const Frame& frame, Time steady, Identifier& identifier,
                                                  Claims& claims) {
    const bool is_first = !std::exchange(identifier.is_heard, true);
    const auto previous = is_first ? payload_word(frame) : identifier.previous;
    identifier.previous = payload_word(frame);
    for (auto& history : identifier.histories) {
        if (claims.size == Claims::capacity)
            break;
        auto& claim = claims.list[claims.size];
        // Built in place, because copying a match that was just written stalls the processor.
        new (&claim.match) Match{families_.all()[history.family()]->examine(frame, previous)};
        if (!claim.match) {
            history.note_misfit(frame);
            continue;
        }
        ++claims.size;
        extend_history(frame, steady, history, claim);
    }
    if (is_first && std::ranges::none_of(claims.all(), &Claim::fits)) {
        identifier.is_foreign = true;
        ++foreign_identifiers_;
    }
    if (is_known_foreign(identifier, claims)) {
        claims.size = 0;
        claims.is_final = true;
    }
    for (const auto& claim : claims.all()) {
        const auto beats_it = [&](const Claim& rival) {
            return rival.match.evidence > claim.match.evidence && rival.fits() && competes(rival);
        };
        if (!claim.fits() || std::ranges::any_of(claims.all(), beats_it))
            continue;
        if (claim.is_from_host() && claim.match.evidence >= Evidence::fair)
            note_question(claim, steady);
        if (!is_confirmed(claim.sender()))
            add_evidence(frame, steady, claim);
    }
}

/// True for most frames of a car's log: no family can read the frame, and the identifier has carried such
/// frames before. They need not wait for a decision.
bool Detector::is_known_foreign(const Identifier& identifier, const Claims& claims) const {
    return !identifier.owner && identifier.first_unreadable && !trusting_ &&
           std::ranges::none_of(claims.all(), [&](const Claim& claim) {
               return claim.fits() || claim.is_from_host() || is_confirmed(claim.sender()) ||
                      !identifier.history_of(claim.family)->is_mature();
           });
}

/// Whether a frame that the identifier's owner can read is certainly the owner's. A frame with little
/// structure, such as a row of flags, could also come from a module of another family that has just been
/// plugged in.
bool Detector::needs_no_second_opinion(const Frame& frame, const Identifier& identifier,
                                       const Claim& claim) const {
    if (claim.match.evidence >= Evidence::strong)
        return true;
    if (claim.match.evidence <= Evidence::none)
        return false;
    // The upper taps of an empty ioxus:1.4 come on 511, and can be read as a status of maxwell:2.
    if (std::ranges::any_of(identifier.histories, [&](const IdentifierHistory& history) {
            return history.family() != claim.family && has_device_of(history.family());
        }))
        return false;
    const auto& presence = presence_[claim.family];
    const bool is_only_family = identifier.histories.size() == 1;
    const bool is_unchanged = payload_word(frame) == identifier.previous;
    const bool follows_strong_frame = presence.last_strong_sender == claim.match.sender &&
                                      frames_ - presence.last_strong_frame <= companion_frames &&
                                      foreign_traffic() != ForeignTraffic::heavy;
    return is_only_family || is_unchanged || follows_strong_frame;
}

/// Nearly every frame of a long log is a good frame of a confirmed device. Only its own family examines it.
bool Detector::takes_fast_path(const Frame& frame, Time steady, Identifier& identifier, Claims& claims) {
    if (!identifier.owner || !identifier.owner->has_sent)
        return false;
    auto& history = *std::ranges::find_if(identifier.histories, [&](const IdentifierHistory& known) {
        return known.family() == identifier.owner->family;
    });
    if (!history.is_clean())
        return false;
    const auto& family = *families_.all()[history.family()];
    auto& claim = claims.list[0];
    new (&claim.match) Match{family.examine(frame, identifier.previous)};
    claim.family = history.family();
    const bool is_sound_report = claim.match && claim.match.flaw == nullptr && !claim.is_from_host() &&
                                 !history.has_other_length(frame, claim.match);
    if (!is_sound_report || !is_confirmed(claim.sender()) || !needs_no_second_opinion(frame, identifier, claim))
        return false;
    auto& presence = presence_[claim.family];
    if (claim.match.evidence >= Evidence::strong) {
        presence.last_strong_sender = claim.match.sender;
        presence.last_strong_frame = frames_;
    }
    identifier.previous = payload_word(frame);
    const auto breaks = history.breaks();
    claim.track = history.choose_track(frame, claim.match, family);
    claim.fit = Claim::Fit::fits;
    history.note_fit(frame, claim.match, steady, static_cast<int>(claim.match.evidence));
    claims.size = 1;
    claims.is_final = history.is_clean() && history.breaks() <= breaks;
    return true;
}

void Detector::extend_history(const Frame& frame, Time steady, IdentifierHistory& history, Claim& claim) {
    claim.family = history.family();
    claim.track = 0;
    claim.fit = Claim::Fit::misfit;
    if (has_sound_content(frame, claim)) {
        claim.track = history.choose_track(frame, claim.match, *families_.all()[claim.family]);
        claim.fit = compare(frame, claim);
    } else if (history.resembles_last_fit(frame, claim.match)) {
        claim.fit = Claim::Fit::faulty;
        return history.note_fault(frame);
    }
    if (!claim.fits())
        return history.note_misfit(frame);
    if (claim.match.flaw == nullptr && history.has_other_length(frame, claim.match))
        claim.match.flaw = "its length changes, so some of its frames are cut short";
    if (const auto& asked = presence_[claim.family].questions;
        claim.is_from_host() || (!asked.empty() && is_recent(asked.back(), steady)))
        history.note_host();
    history.note_fit(frame, claim.match, steady,
                     static_cast<int>(claim.match.evidence) +
                         (claim.fit == Claim::Fit::agrees ? SenderEvidence::agreement_points : 0));
}

Claim::Fit Detector::compare(const Frame& frame, const Claim& claim) const {
    switch (
        families_.all()[claim.family]->compare(frame, claim.match, RecentOnBus{identifiers_, claim.family})) {
    case Agreement::agrees:
        return Claim::Fit::agrees;
    case Agreement::disagrees:
        // On a bus with little foreign traffic, a faulty device is more likely than a foreign node.
        return foreign_traffic() == ForeignTraffic::heavy ? Claim::Fit::misfit : Claim::Fit::fits;
    case Agreement::contradicts:
        return Claim::Fit::contradicted;
    case Agreement::unknown:
        break;
    }
    return Claim::Fit::fits;
}

void Detector::note_question(const Claim& claim, Time steady) {
    const bool is_for_all = claim.match.device.is_everyone();
    if (is_for_all && claim.match.evidence < Evidence::strong)
        return;
    auto& questions = presence_[claim.family].questions;
    if (questions.size() == most_open_questions)
        questions.erase(questions.begin());
    questions.push_back({claim.match.sender, is_for_all, steady, frames_});
}

bool Detector::is_recent(const Question& question, Time steady) const {
    return steady == no_time || question.time == no_time ? frames_ - question.frame <= answer_frames
                                                         : steady - question.time <= answer_time;
}

bool Detector::answers_question(const Claim& claim, Time steady) const {
    // Some frame always follows a broadcast, so only a well-structured one counts as its answer.
    const bool may_answer_all = claim.match.evidence >= Evidence::strong;
    return !claim.is_from_host() &&
           std::ranges::any_of(presence_[claim.family].questions, [&](const Question& question) {
               return (question.is_for_all ? may_answer_all : question.sender == claim.match.sender) &&
                      is_recent(question, steady);
           });
}

void Detector::add_evidence(const Frame& frame, Time steady, const Claim& claim) {
    auto& candidate = candidates_[claim.sender()];
    const auto frames = candidate.evidence.add(
        {frame, claim.match, steady, claim.fit == Claim::Fit::agrees, answers_question(claim, steady)});
    if (frames == 0)
        return;
    if (frames >= SenderEvidence::patience_frames) {
        if (std::has_single_bit(frames) || frames % reweigh_frames == 0)
            weigh(claim.sender(), candidate, Confidence::enough);
        return;
    }
    if (!std::exchange(candidate.awaits_decision, true))
        undecided_.push_back(claim.sender());
    if (claim.match.evidence >= Evidence::fair)
        weigh(claim.sender(), candidate, Confidence::beyond_doubt);
}

void Detector::decide() {
    if (undecided_.empty())
        return;
    // The sender with better evidence goes first, since it may explain the frames of another.
    std::ranges::stable_sort(undecided_, std::greater{}, [this](std::uint32_t sender) {
        return candidates_.at(sender).evidence.best_evidence();
    });
    for (const auto sender : std::exchange(undecided_, {})) {
        auto& candidate = candidates_.at(sender);
        candidate.awaits_decision = false;
        if (!is_confirmed(sender))
            weigh(sender, candidate, Confidence::enough);
    }
}

void Detector::weigh(std::uint32_t sender, Candidate& candidate, Confidence needed) {
    const auto family = static_cast<std::uint8_t>(sender >> Claim::family_shift);
    auto& presence = presence_[family];
    const bool is_host = (sender & Claim::host_mark) != 0;
    const auto history_on = [this, family](CanId id) {
        const auto* known = identifiers_.find(id);
        return known == nullptr ? nullptr : known->history_of(family);
    };
    SenderEvidence::Context context{families_.all()[family]->traits(),
                                    foreign_traffic(),
                                    presence.has_device,
                                    false,
                                    history_on,
                                    [this, family](CanId id) { return has_rival_on(id, family); }};
    candidate.confidence = candidate.evidence.weigh(context);
    // Looking for a conflict is the slowest step, so it is done only where it can change the result.
    const auto decisive = needed == Confidence::enough ? Confidence::near_miss : needed;
    context.has_id_conflict =
        candidate.confidence >= decisive && !is_host && has_id_conflict(family, candidate.evidence.device());
    if (context.has_id_conflict)
        candidate.confidence = candidate.evidence.weigh(context);
    if (candidate.confidence < needed)
        return;
    if (!presence.confirmed)
        presence.confirmed = std::make_unique<std::bitset<1 << Claim::family_shift>>();
    presence.confirmed->set(sender & ((1U << Claim::family_shift) - 1));
    presence.has_device = presence.has_device || !is_host;
    if (!is_host)
        assign_identifiers(family, candidate.evidence.device());
}

bool Detector::has_id_conflict(std::size_t family, Address device) const {
    return foreign_identifiers_ > 0 && std::ranges::any_of(families_.all()[family]->placements(device, {}),
                                                           [this](const Placement& placement) {
                                                               const auto* known =
                                                                   identifiers_.find(placement.id);
                                                               return known != nullptr && known->is_foreign;
                                                           });
}

bool Detector::has_rival_on(CanId id, std::size_t family) const {
    const auto* known = identifiers_.find(id);
    return known != nullptr && std::ranges::any_of(known->histories, [&](const IdentifierHistory& history) {
               return history.family() != family && history.fits() > history.misfits() &&
                      is_confirmed(std::uint32_t{history.family()} << Claim::family_shift |
                                   history.last_sender());
           });
}

void Detector::assign_identifiers(std::uint8_t family, Address device) {
    for (const auto& placement : families_.all()[family]->placements(device, {})) {
        auto* known = placement.message->role == Role::report && placement.id.valid()
                          ? identifiers_.find_or_add(placement.id)
                          : nullptr;
        if (known != nullptr && !known->owner && known->history_of(family) != nullptr)
            known->owner = {family, device, placement.message};
    }
}

bool Detector::is_candidate(CanId id, const Claim& claim) const {
    const auto* known = identifiers_.find(id);
    const auto* history = known == nullptr ? nullptr : known->history_of(claim.family);
    if (history != nullptr && !claim.fits())
        return !history->is_mature();
    const auto candidate = candidates_.find(claim.sender());
    return candidate != candidates_.end() &&
           candidate->second.evidence.frames_on(id) < SenderEvidence::patience_frames;
}

bool Detector::is_near_miss(const Claim& claim) const {
    const auto candidate = claim.fits() ? candidates_.find(claim.sender()) : candidates_.end();
    return candidate != candidates_.end() && candidate->second.confidence >= Confidence::near_miss;
}

void Detector::forget_evidence() {
    decide();
    candidates_.clear();
    identifiers_.clear();
}

} // namespace canvolt
