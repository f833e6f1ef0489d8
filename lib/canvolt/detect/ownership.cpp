#include "canvolt/detect/ownership.hpp"

#include <compare>
#include <utility>

namespace canvolt {
namespace {

bool has_known_sender(const Detector& detector, const Claim& claim) {
    if (detector.is_confirmed(claim.sender()))
        return true;
    if (detector.is_trusting()) {
        // -f does not take a frame with a wrong fixed bit, unless the rest of it is the device's.
        const bool has_sound_part = claim.match.suspect_bytes != SuspectValues::byte_mask(whole_frame);
        return claim.match.evidence != Evidence::against || has_sound_part || claim.fit == Claim::Fit::faulty;
    }
    if (!claim.is_from_host())
        return false;
    const bool is_shared_bus = detector.foreign_traffic() == ForeignTraffic::heavy;
    if (detector.is_confirmed(claim.device_sender()))
        return !is_shared_bus || claim.match.evidence > Evidence::none;
    // A host also asks devices that are not there, and asks all at once.
    return detector.has_device_of(claim.family) &&
           claim.match.evidence >= (is_shared_bus ? Evidence::strong : Evidence::fair);
}

/// Whether a frame that names a confirmed sender is really from it. A frame is dropped only if the other frames
/// on its identifier show that it is foreign.
bool is_own(const Detector& detector, const IdentifierHistory& history, const Frame& frame,
            const Claim& claim) {
    const bool is_shared_bus = detector.foreign_traffic() == ForeignTraffic::heavy;
    // Good frames and then only bad ones: the device has failed. A second sender would take turns with it.
    const bool has_gone_bad = history.fits() >= 2 && !history.is_contested();
    switch (claim.fit) {
    case Claim::Fit::contradicted:
        return false;
    case Claim::Fit::faulty:
        return true;
    case Claim::Fit::misfit: {
        // A frame with a known flaw is reported with it. Other odd frames pass only while they are rare.
        const bool is_explained = claim.match.flaw != nullptr || history.misfits() < 3;
        return has_gone_bad || (!is_shared_bus && is_explained && !history.is_contested());
    }
    case Claim::Fit::fits:
    case Claim::Fit::agrees:
        break;
    }
    if (history.has_two_tracks())
        return history.better_track().value_or(claim.track) == claim.track;
    if (claim.match.evidence >= Evidence::strong || claim.fit == Claim::Fit::agrees)
        return true;
    if (history.is_outnumbered(frame.length))
        return has_gone_bad && !is_shared_bus;
    // A car's frame of zeros at 100 Hz fits any message of flags, but no device sends so often.
    const auto shortest_period = detector.families().all()[claim.family]->traits().shortest_period;
    return !is_shared_bus || !history.is_featureless_and_faster_than(shortest_period);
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

/// Whether the frame makes sense as a host's, or as that of a device other than the identifier's owner.
bool is_someone_elses(const Detector& detector, const Identifier& identifier, const Claims& claims) {
    return std::ranges::any_of(claims.all(), [&](const Claim& claim) {
        if (!claim.fits())
            return false;
        if (identifier.owner && claim.family == identifier.owner->family)
            return !detector.is_confirmed(claim.sender()) && claim.match.evidence >= Evidence::fair;
        return detector.is_confirmed(claim.sender()) ||
               (claim.is_from_host() && claim.match.evidence >= Evidence::fair);
    });
}

Doubt doubt_about(const Detector& detector, const Frame& frame, const Identifier::Owner& owner) {
    return {Doubt::Kind::unreadable,
            frame.time,
            frame.bus,
            frame.id,
            {detector.families().all()[owner.family]->name(), owner.device},
            owner.message->name};
}

/// A frame that only resembles one device's may be a perfect frame of another. maxwell:4's status and the upper
/// taps of ioxus:2.5 share 521, and at some voltages their bytes 4 and 5 are nearly equal.
bool is_a_lookalike(const Detector& detector, const Claims& claims, const Claim& claim) {
    return claim.fit == Claim::Fit::faulty && std::ranges::any_of(claims.all(), [&](const Claim& rival) {
               return rival.fits() && rival.match.evidence >= Evidence::strong &&
                      detector.is_confirmed(rival.sender());
           });
}

/// For a claim whose sender is not confirmed yet. `best` is the best such claim so far, or null.
bool is_better_candidate(const Detector& detector, const Frame& frame, const Claim& claim, const Claim* best) {
    return claim.fit != Claim::Fit::contradicted && detector.is_candidate(frame.id, claim) &&
           (best == nullptr || claim.match.evidence > best->match.evidence);
}

/// How good a known sender's claim is. The members are compared in this order.
struct Rank {
    bool makes_sense = false;
    bool is_confirmed = false;
    /// On an identifier that two devices share, each has as many misfits as the other has frames.
    bool agrees = false;
    bool has_mostly_fitted = false;
    Evidence evidence{};
    Claim::Fit fit{};

    auto operator<=>(const Rank&) const = default;
};

Rank rank_of(const Detector& detector, const IdentifierHistory* history, const Claim& claim) {
    return {claim.fit == Claim::Fit::faulty || (claim.fits() && claim.match.evidence > Evidence::none),
            detector.is_confirmed(claim.sender()),
            claim.fit == Claim::Fit::agrees,
            history != nullptr && history->mostly_fits(),
            claim.match.evidence,
            claim.fit};
}

} // namespace

Ownership find_owner(const Detector& detector, const Frame& frame, const Claims& claims) {
    const auto* identifier = detector.identifier(frame.id);
    Ownership result;
    Rank best_rank;
    for (const auto& claim : claims.all()) {
        const auto* history = identifier == nullptr ? nullptr : identifier->history_of(claim.family);
        if (!detector.competes(claim) || is_a_lookalike(detector, claims, claim))
            continue;
        if (!has_known_sender(detector, claim)) {
            if (is_better_candidate(detector, frame, claim, result.candidate))
                result.candidate = &claim;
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
    result.is_premature = identifier != nullptr && identifier->owner &&
                          !identifier->history_of(identifier->owner->family)->is_mature();
    // A module of another family may have been plugged in. It gets a frame that makes good sense as its own, if
    // the frame makes none as the known device's.
    const bool is_outbid = result.owner != nullptr && result.candidate != nullptr &&
                           result.candidate->match.evidence >= Evidence::fair &&
                           !(best_rank.makes_sense && best_rank.has_mostly_fitted);
    if (result.is_tied || is_outbid)
        result.owner = nullptr;
    else if (result.owner != nullptr)
        result.candidate = nullptr;
    if (result.owner != nullptr && !detector.is_in_use(result.owner->family))
        return {};
    return result;
}

std::optional<Doubt> note_owned(Detector& detector, const Frame& frame, const Claim& owner) {
    auto* identifier = detector.identifier(frame.id);
    if (identifier == nullptr || owner.match.message->role != Role::report || !owner.fits())
        return std::nullopt;
    const Identifier::Owner sender{owner.family, owner.match.device, owner.match.message, true};
    if (const auto* history = identifier->history_of(owner.family);
        history != nullptr && history->has_two_tracks() && !history->better_track()) {
        auto doubt = doubt_about(detector, frame, sender);
        doubt.kind = Doubt::Kind::twins;
        return doubt;
    }
    if (identifier->owner && identifier->owner->has_sent)
        return std::nullopt;
    identifier->owner = sender;
    detector.assign_identifiers(owner.family, owner.match.device);
    if (!identifier->first_unreadable || detector.foreign_traffic() == ForeignTraffic::heavy)
        return std::nullopt;
    auto doubt = doubt_about(detector, frame, *identifier->owner);
    doubt.time = *std::exchange(identifier->first_unreadable, std::nullopt);
    doubt.why = "it has the wrong length or content";
    return doubt;
}

std::optional<Doubt> note_unowned(Detector& detector, const Frame& frame, const Claims& claims) {
    auto* identifier = detector.identifier(frame.id);
    if (identifier == nullptr || frame.type == FrameType::remote || frame.type == FrameType::error ||
        is_someone_elses(detector, *identifier, claims))
        return std::nullopt;
    if (!identifier->owner || !detector.is_in_use(identifier->owner->family)) {
        if (!identifier->first_unreadable && std::ranges::none_of(claims.all(), &Claim::fits))
            identifier->first_unreadable = frame.time;
        return std::nullopt;
    }
    auto owner = *identifier->owner;
    const auto& history = *identifier->history_of(owner.family);
    const auto& family = *detector.families().all()[owner.family];
    // Several devices may share an identifier. Even a frame that is cut short names its device in byte 0.
    auto padded = frame;
    padded.length = frame.length < owner.message->length.most ? owner.message->length.most : frame.length;
    const auto match = frame.type == FrameType::data ? family.examine(padded, payload_word(padded)) : Match{};
    if (match && detector.is_confirmed(Claim{match, owner.family}.sender()))
        owner = {owner.family, match.device, match.message, owner.has_sent};

    auto doubt = doubt_about(detector, frame, owner);
    if (!history.has_two_tracks() && !owner.has_sent && detector.foreign_traffic() == ForeignTraffic::heavy)
        doubt.kind = Doubt::Kind::foreign_node;
    else if (history.has_two_tracks() || history.is_contested())
        doubt.kind = Doubt::Kind::two_senders;
    const auto* own =
        std::ranges::find(claims.list.data(), claims.list.data() + claims.size, owner.family, &Claim::family);
    if (own == claims.list.data() + claims.size)
        doubt.why =
            match && frame.length < padded.length ? "it is cut short" : "it has the wrong length or content";
    else
        doubt.why = own->match.flaw != nullptr ? own->match.flaw : "its content is not the device's";
    return doubt;
}

} // namespace canvolt
