#include "canvolt/detect/ownership.hpp"

#include <compare>
#include <utility>

namespace canvolt {
namespace {

bool has_known_sender(const Detector& detector, const Claim& claim) {
    if (detector.is_confirmed(claim.sender()))
        return true;
    if (detector.is_trusting())
        return claim.match.evidence != Evidence::against;
    if (!claim.is_from_host())
        return false;
    const bool in_crowd = detector.company() == ForeignTraffic::crowd;
    if (detector.is_confirmed(claim.device_sender()))
        return !in_crowd || claim.match.evidence > Evidence::none;
    // A host also asks devices that are not there, and asks all at once.
    return detector.has_device_of(claim.family) &&
           claim.match.evidence >= (in_crowd ? Evidence::strong : Evidence::fair);
}

/// Whether a known sender's frame is really its own, by what else its identifier carries.
bool is_own(const Detector& detector, const IdentifierHistory& history, const Frame& frame,
            const Claim& claim) {
    const bool in_crowd = detector.company() == ForeignTraffic::crowd;
    const bool has_gone_bad = history.fits() >= 2 && !history.is_contested();
    if (claim.fit == Claim::Fit::contradicted)
        return false;
    if (claim.fit == Claim::Fit::misfit) {
        // An impossible frame gives no values, but its alarms count.
        const bool is_harmless = claim.match.flaw != nullptr || history.misfits() < 3;
        return has_gone_bad || (!in_crowd && is_harmless && !history.is_contested());
    }
    if (history.has_two_strands())
        return history.better_strand() == claim.strand;
    if (claim.match.evidence >= Evidence::strong || claim.fit == Claim::Fit::agrees)
        return true;
    if (history.is_outnumbered(frame.length))
        return has_gone_bad && !in_crowd;
    return !in_crowd || !history.is_featureless_and_faster_than(
                            detector.families().all()[claim.family]->traits().shortest_period);
}

/// Whether a frame that barely fits a family named by `-f` is plainly that of one that is left out.
bool is_a_left_out_device(const Detector& detector, const Claims& claims, const Claim& stated) {
    return stated.match.evidence <= Evidence::weak && !detector.is_confirmed(stated.sender()) &&
           std::ranges::any_of(claims.all(), [&](const Claim& claim) {
               const bool fits_far_better = !stated.fits() && claim.match.evidence >= Evidence::strong;
               return !detector.is_in_use(claim.family) &&
                      (detector.is_confirmed(claim.sender()) || fits_far_better);
           });
}

/// Whether the frame makes sense as a host's, or as that of a device other than the identifier's keeper.
bool is_someone_elses(const Detector& detector, const Identifier& identifier, const Claims& claims) {
    return std::ranges::any_of(claims.all(), [&](const Claim& claim) {
        if (!claim.fits())
            return false;
        if (identifier.keeper && claim.family == identifier.keeper->family)
            return !detector.is_confirmed(claim.sender()) && claim.match.evidence >= Evidence::fair;
        return detector.is_confirmed(claim.sender()) ||
               (claim.is_from_host() && claim.match.evidence >= Evidence::fair);
    });
}

Doubt doubt_about(const Detector& detector, const Frame& frame, const Identifier::Keeper& keeper) {
    return {Doubt::Kind::unreadable,
            frame.time,
            frame.bus,
            frame.id,
            {detector.families().all()[keeper.family]->name(), keeper.device},
            keeper.message->name};
}

/// How good a known sender's claim is, the weightiest first.
struct Rank {
    bool makes_sense = false;
    bool is_confirmed = false;
    bool has_mostly_fitted = false;
    Evidence evidence{};
    Claim::Fit fit{};

    auto operator<=>(const Rank&) const = default;
};

Rank rank_of(const Detector& detector, const IdentifierHistory* history, const Claim& claim) {
    return {claim.fits() && claim.match.evidence > Evidence::none, detector.is_confirmed(claim.sender()),
            history != nullptr && history->fits() > history->misfits(), claim.match.evidence, claim.fit};
}

} // namespace

Ownership find_owner(const Detector& detector, const Frame& frame, const Claims& claims) {
    const auto* identifier = detector.identifier(frame.id);
    Ownership result;
    Rank best_rank;
    for (const auto& claim : claims.all()) {
        const auto* history = identifier == nullptr ? nullptr : identifier->history_of(claim.family);
        if (!detector.competes(claim))
            continue;
        if (!has_known_sender(detector, claim)) {
            if (claim.fit != Claim::Fit::contradicted && detector.is_hopeful(frame.id, claim) &&
                (result.hopeful == nullptr || claim.match.evidence > result.hopeful->match.evidence))
                result.hopeful = &claim;
        } else if (detector.is_trusting() || history == nullptr || is_own(detector, *history, frame, claim)) {
            const auto rank = rank_of(detector, history, claim);
            if (result.owner == nullptr || rank >= best_rank) {
                result.is_tied = result.owner != nullptr && rank == best_rank;
                result.owner = &claim;
                best_rank = rank;
            }
        }
    }
    if (detector.is_trusting()) {
        const bool is_refused =
            result.owner == nullptr || result.is_tied || is_a_left_out_device(detector, claims, *result.owner);
        return {.owner = is_refused ? nullptr : result.owner};
    }
    result.is_premature = identifier != nullptr && identifier->keeper &&
                          !identifier->history_of(identifier->keeper->family)->is_mature();
    // A known device does not get a frame that makes no sense as its own and good sense as a newcomer's.
    const bool is_outbid = result.owner != nullptr && result.hopeful != nullptr &&
                           result.hopeful->match.evidence >= Evidence::fair &&
                           !(best_rank.makes_sense && best_rank.has_mostly_fitted);
    if (result.is_tied || is_outbid)
        result.owner = nullptr;
    else if (result.owner != nullptr)
        result.hopeful = nullptr;
    if (result.owner != nullptr && !detector.is_in_use(result.owner->family))
        return {};
    return result;
}

std::optional<Doubt> note_owned(Detector& detector, const Frame& frame, const Claim& owner) {
    auto* identifier = detector.identifier(frame.id);
    if (identifier == nullptr || owner.match.message->role != Role::report || !owner.fits() ||
        (identifier->keeper && identifier->keeper->has_spoken))
        return std::nullopt;
    identifier->keeper = {owner.family, owner.match.device, owner.match.message, true};
    detector.assign_identifiers(owner.family, owner.match.device);
    if (!identifier->first_stray || detector.company() == ForeignTraffic::crowd)
        return std::nullopt;
    auto doubt = doubt_about(detector, frame, *identifier->keeper);
    doubt.time = *std::exchange(identifier->first_stray, std::nullopt);
    doubt.why = "it has the wrong length or content";
    return doubt;
}

std::optional<Doubt> note_unowned(Detector& detector, const Frame& frame, const Claims& claims) {
    auto* identifier = detector.identifier(frame.id);
    if (identifier == nullptr || frame.type == FrameType::remote || frame.type == FrameType::error ||
        is_someone_elses(detector, *identifier, claims))
        return std::nullopt;
    if (!identifier->keeper || !detector.is_in_use(identifier->keeper->family)) {
        if (!identifier->first_stray && std::ranges::none_of(claims.all(), &Claim::fits))
            identifier->first_stray = frame.time;
        return std::nullopt;
    }
    auto keeper = *identifier->keeper;
    const auto& history = *identifier->history_of(keeper.family);
    const auto& family = *detector.families().all()[keeper.family];
    // An identifier may serve several devices, and the bytes that are left tell which.
    auto padded = frame;
    padded.length = frame.length < keeper.message->length.most ? keeper.message->length.most : frame.length;
    const auto match = frame.type == FrameType::data ? family.examine(padded, payload_word(padded)) : Match{};
    if (match && detector.is_confirmed(Claim{match, keeper.family}.sender()))
        keeper = {keeper.family, match.device, match.message, keeper.has_spoken};

    auto doubt = doubt_about(detector, frame, keeper);
    if (history.has_two_strands())
        doubt.kind = history.better_strand() ? Doubt::Kind::two_senders : Doubt::Kind::twins;
    else if (!keeper.has_spoken && detector.company() == ForeignTraffic::crowd)
        doubt.kind = Doubt::Kind::stranger;
    else if (history.is_contested())
        doubt.kind = Doubt::Kind::two_senders;
    const auto* own =
        std::ranges::find(claims.list.data(), claims.list.data() + claims.size, keeper.family, &Claim::family);
    if (own == claims.list.data() + claims.size)
        doubt.why =
            match && frame.length < padded.length ? "it is cut short" : "it has the wrong length or content";
    else
        doubt.why = own->match.flaw != nullptr ? own->match.flaw : "its content is not the device's";
    return doubt;
}

} // namespace canvolt
