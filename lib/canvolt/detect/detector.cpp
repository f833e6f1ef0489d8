#include "canvolt/detect/detector.hpp"

#include <utility>

namespace canvolt {
namespace {

/// From this many strangers' identifiers on, a bus is a vehicle's or a plant's and not a pack's. A real BMS
/// sends two that no document lists.
constexpr unsigned crowd_identifiers = 4;
/// The slowest documented reply, to a broadcast, takes 510 ms.
constexpr Duration answer_time = 600ms;
/// The same in a log without times.
constexpr std::uint64_t answer_frames = 64;
/// A device sends its frames in bursts, and one burst is within this many.
constexpr std::uint64_t companion_frames = 32;
constexpr std::size_t most_open_questions = 32;
/// How often a sender that has long been short of evidence is weighed again.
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

ForeignTraffic Detector::company() const {
    return strangers_identifiers_ == 0                  ? ForeignTraffic::none
           : strangers_identifiers_ < crowd_identifiers ? ForeignTraffic::few
                                                        : ForeignTraffic::crowd;
}

void Detector::observe(const Frame& frame, Time steady, Claims& claims) {
    ++frames_;
    auto* identifier = identifiers_.find_or_add(frame.id);
    claims.is_settled = identifier == nullptr;
    if (identifier != nullptr && !takes_shortcut(frame, steady, *identifier, claims))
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
        // In place, since a copy stalls.
        new (&claim.match) Match{families_.all()[history.family()]->examine(frame, previous)};
        if (!claim.match) {
            history.note_misfit(frame);
            continue;
        }
        ++claims.size;
        extend_history(frame, steady, history, claim);
    }
    if (is_first && std::ranges::none_of(claims.all(), &Claim::fits)) {
        identifier.is_strangers = true;
        ++strangers_identifiers_;
    }
    if (is_plainly_nobodys(identifier, claims)) {
        claims.size = 0;
        claims.is_settled = true;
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

/// Most frames of a stranger fit nothing, on an identifier where that is no news.
bool Detector::is_plainly_nobodys(const Identifier& identifier, const Claims& claims) const {
    return !identifier.keeper && identifier.first_stray && !trusting_ &&
           std::ranges::none_of(claims.all(), [&](const Claim& claim) {
               return claim.fits() || claim.is_from_host() || is_confirmed(claim.sender()) ||
                      !identifier.history_of(claim.family)->is_mature();
           });
}

/// Nearly every frame of a long log is a good one of a known device, and then no other family need look at it.
bool Detector::takes_shortcut(const Frame& frame, Time steady, Identifier& identifier, Claims& claims) {
    if (!identifier.keeper || !identifier.keeper->has_spoken)
        return false;
    auto& history = *std::ranges::find_if(identifier.histories, [&](const IdentifierHistory& known) {
        return known.family() == identifier.keeper->family;
    });
    if (!history.is_clean())
        return false;
    const auto& family = *families_.all()[history.family()];
    auto& claim = claims.list[0];
    new (&claim.match) Match{family.examine(frame, identifier.previous)};
    claim.family = history.family();
    auto& presence = presence_[claim.family];
    // A frame with little structure may be a newcomer's, unless it is as ever or its sender is still there.
    const bool is_still_there = presence.last_strong_sender == claim.match.sender &&
                                frames_ - presence.last_strong_frame <= companion_frames &&
                                company() != ForeignTraffic::crowd;
    const bool is_good =
        claim.match.evidence >= Evidence::strong ||
        (claim.match.evidence > Evidence::none &&
         (is_still_there || identifier.histories.size() == 1 || payload_word(frame) == identifier.previous));
    if (!claim.match || !is_good || claim.match.flaw != nullptr || claim.is_from_host() ||
        !is_confirmed(claim.sender()) || history.has_other_length(frame, claim.match))
        return false;
    if (claim.match.evidence >= Evidence::strong) {
        presence.last_strong_sender = claim.match.sender;
        presence.last_strong_frame = frames_;
    }
    identifier.previous = payload_word(frame);
    const auto breaks = history.breaks();
    claim.strand = history.choose_strand(frame, claim.match, family);
    claim.fit = Claim::Fit::fits;
    history.note_fit(frame, claim.match, steady, static_cast<int>(claim.match.evidence));
    claims.size = 1;
    claims.is_settled = history.is_clean() && history.breaks() <= breaks;
    return true;
}

void Detector::extend_history(const Frame& frame, Time steady, IdentifierHistory& history, Claim& claim) {
    claim.family = history.family();
    claim.strand = 0;
    claim.fit = Claim::Fit::misfit;
    if (has_sound_content(frame, claim)) {
        claim.strand = history.choose_strand(frame, claim.match, *families_.all()[claim.family]);
        claim.fit = compare(frame, claim);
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
        // With hardly anybody else there, a faulty device is the likelier cause.
        return company() == ForeignTraffic::crowd ? Claim::Fit::misfit : Claim::Fit::fits;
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
    // Whatever happens to follow a question to all is no answer to it.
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
            weigh(claim.sender(), candidate, SenderEvidence::Finding::enough);
        return;
    }
    if (!std::exchange(candidate.awaits_decision, true))
        undecided_.push_back(claim.sender());
    if (claim.match.evidence >= Evidence::fair)
        weigh(claim.sender(), candidate, SenderEvidence::Finding::beyond_doubt);
}

void Detector::decide() {
    if (undecided_.empty())
        return;
    // The better sender first, since it may explain the frames of the other.
    std::ranges::stable_sort(undecided_, std::greater{}, [this](std::uint32_t sender) {
        return candidates_.at(sender).evidence.best_evidence();
    });
    for (const auto sender : std::exchange(undecided_, {})) {
        auto& candidate = candidates_.at(sender);
        candidate.awaits_decision = false;
        if (!is_confirmed(sender))
            weigh(sender, candidate, SenderEvidence::Finding::enough);
    }
}

void Detector::weigh(std::uint32_t sender, Candidate& candidate, SenderEvidence::Finding needed) {
    const auto family = static_cast<std::uint8_t>(sender >> Claim::family_shift);
    auto& presence = presence_[family];
    const bool is_host = (sender & Claim::host_mark) != 0;
    const auto history_on = [this, family](CanId id) {
        const auto* known = identifiers_.find(id);
        return known == nullptr ? nullptr : known->history_of(family);
    };
    SenderEvidence::Surroundings around{families_.all()[family]->traits(),
                                        company(),
                                        presence.has_device,
                                        false,
                                        history_on,
                                        [this, family](CanId id) { return has_rival_on(id, family); }};
    candidate.finding = candidate.evidence.weigh(around);
    // Looked up only where it can matter, since it is the dearest part.
    around.is_squatted =
        candidate.finding >= needed && !is_host && is_squatted(family, candidate.evidence.device());
    if (around.is_squatted)
        candidate.finding = candidate.evidence.weigh(around);
    if (candidate.finding < needed)
        return;
    if (!presence.confirmed)
        presence.confirmed = std::make_unique<std::bitset<1 << Claim::family_shift>>();
    presence.confirmed->set(sender & ((1U << Claim::family_shift) - 1));
    presence.has_device = presence.has_device || !is_host;
    if (!is_host)
        assign_identifiers(family, candidate.evidence.device());
}

bool Detector::is_squatted(std::size_t family, Address device) const {
    return strangers_identifiers_ > 0 && std::ranges::any_of(families_.all()[family]->placements(device, {}),
                                                             [this](const Placement& placement) {
                                                                 const auto* known =
                                                                     identifiers_.find(placement.id);
                                                                 return known != nullptr && known->is_strangers;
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
        if (known != nullptr && !known->keeper && known->history_of(family) != nullptr)
            known->keeper = {family, device, placement.message};
    }
}

bool Detector::is_hopeful(CanId id, const Claim& claim) const {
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
    return candidate != candidates_.end() && candidate->second.finding >= SenderEvidence::Finding::near_miss;
}

void Detector::forget_evidence() {
    decide();
    candidates_.clear();
    identifiers_.clear();
}

} // namespace canvolt
