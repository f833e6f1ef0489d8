#include "canvolt/decode/detector.hpp"

#include <utility>

namespace canvolt {
namespace {

constexpr int most_credit = 32;
/// At this credit, nobody waits for the family on that identifier.
constexpr int discredited = -8;

constexpr int points_of(Evidence evidence) {
    return static_cast<int>(evidence);
}

int credit_for(const Match& match, const Frame& frame) {
    if (!match)
        return -4;
    if (match.evidence != Evidence::none)
        return 1;
    // Zeros are a healthy device's usual status, and everyone else's too.
    return payload_word(frame) == 0 ? 0 : -1;
}

std::uint32_t sender_key(const Claims::Claim& claim) {
    return std::uint32_t{claim.family} << 16 | claim.match.sender;
}

} // namespace

void Detector::Sender::add(const Match& match) {
    auto* kind = std::ranges::find_if(kinds, [&match](const Kind& known) {
        return known.message == match.message || known.message == nullptr;
    });
    if (kind == kinds.end())
        return;
    const int worth = points_of(match.evidence);
    const int ceiling = match.evidence == Evidence::weak ? worth : 3 * worth;
    *kind = {match.message, std::max(kind->points, std::min(kind->points + worth, ceiling))};
}

int Detector::Sender::points() const {
    int sum = 0;
    for (const auto& kind : kinds)
        sum += kind.points;
    return sum;
}

Detector::Detector(const Families& families, bool trusting)
    : families_{families}, trusting_{trusting}, standard_(CanId::largest_standard + 1) {
    for (std::size_t family = 0; family < families.all().size() && !families.all()[family]->traits().declared;
         ++family)
        in_use_[family] = families.is_in_use(*families.all()[family]);
}

std::uint8_t Detector::users_of(CanId id) const {
    unsigned users = 0;
    for (std::size_t family = 0; family < families_.all().size() && !families_.all()[family]->traits().declared;
         ++family)
        users |= families_.all()[family]->uses(id) ? 1U << family : 0;
    return static_cast<std::uint8_t>(users);
}

Detector::Identifier* Detector::identifier_for(const Frame& frame) {
    Identifier* identifier = nullptr;
    if (!frame.id.extended)
        identifier = &standard_[frame.id.value & CanId::largest_standard];
    else if (const auto known = extended_.find(frame.id.value); known != extended_.end())
        identifier = &known->second;
    else if (users_of(frame.id) != 0)
        identifier = &extended_[frame.id.value];
    if (identifier != nullptr && !identifier->seen)
        *identifier = {.previous = payload_word(frame), .users = users_of(frame.id), .seen = true};
    return identifier;
}

void Detector::observe(const Frame& frame, Claims& claims) {
    claims.size = 0;
    auto* identifier = identifier_for(frame);
    if (identifier == nullptr)
        return;
    const auto previous = std::exchange(identifier->previous, payload_word(frame));
    for (unsigned users = identifier->users; users != 0 && claims.size < Claims::capacity; users &= users - 1) {
        const auto family = static_cast<std::uint8_t>(std::countr_zero(users));
        auto& claim = claims.list[claims.size];
        new (&claim.match)
            Match{families_.all()[family]->examine(frame, previous)}; // in place, since a copy stalls
        claim.family = family;
        if (claim.match)
            ++claims.size;
        auto& credit = identifier->credit[family];
        credit =
            static_cast<Credit>(std::clamp(credit + credit_for(claim.match, frame), -most_credit, most_credit));
    }
    // Further evidence for a confirmed sender matters only against a rival that has some too.
    const bool is_disputed =
        claims.size > 1 && std::ranges::count_if(claims.all(), [](const Claims::Claim& claim) {
                               return claim.match.evidence != Evidence::none;
                           }) > 1;
    for (const auto& claim : claims.all()) {
        const auto beats_it = [&](const Claims::Claim& rival) {
            return rival.match.evidence > claim.match.evidence && competes(rival);
        };
        if (claim.match.evidence != Evidence::none && (is_disputed || !is_confirmed(claim)))
            weigh(claim, identifier->credit[claim.family], std::ranges::any_of(claims.all(), beats_it));
    }
}

void Detector::weigh(const Claims::Claim& claim, int credit, bool contested) {
    const auto evidence = claim.match.evidence;
    if (contested || (credit <= 0 && evidence != Evidence::proof))
        return;
    auto& sender = senders_[sender_key(claim)];
    sender.add(claim.match);
    auto& presence = presence_[claim.family];
    if (sender.points() >= points_of(Evidence::proof) || (presence.expected && evidence >= Evidence::strong))
        confirm(claim.family, claim.match.sender);
    if (evidence >= Evidence::strong && is_from_host(claim.match.message->role))
        presence.expected = true;
}

void Detector::confirm(std::size_t family, std::uint16_t sender) {
    auto& presence = presence_.at(family);
    if (!presence.confirmed)
        presence.confirmed = std::make_unique<std::bitset<1 << 16>>();
    presence.confirmed->set(sender);
    presence.expected = true;
}

bool Detector::is_confirmed(const Claims::Claim& claim) const {
    const auto& confirmed = presence_[claim.family].confirmed;
    return confirmed && (*confirmed)[claim.match.sender];
}

bool Detector::is_accepted(const Claims::Claim& claim) const {
    if (trusting_ || is_confirmed(claim))
        return true;
    // A host also asks devices that are not there, and asks all at once.
    return is_from_host(claim.match.message->role) && claim.match.evidence >= Evidence::fair &&
           presence_[claim.family].confirmed;
}

int Detector::credit(CanId id, std::size_t family) const {
    if (!id.extended)
        return standard_[id.value & CanId::largest_standard].credit[family];
    const auto known = extended_.find(id.value);
    return known == extended_.end() ? 0 : known->second.credit[family];
}

int Detector::rank(CanId id, const Claims::Claim& claim) const {
    const auto sender = senders_.find(sender_key(claim));
    const int points = sender == senders_.end() ? 0 : sender->second.points();
    const bool plausible = claim.match.evidence != Evidence::none;
    // In order of weight: the frame makes sense, its sender is known, the identifier is its, and by how much.
    return (plausible ? 8000 : 0) + (is_confirmed(claim) ? 4000 : 0) +
           (credit(id, claim.family) > 0 ? 2000 : 0) + points_of(claim.match.evidence) * 200 + points;
}

bool Detector::is_a_strangers(const Claims& claims, const Claims::Claim& stated) const {
    return stated.match.evidence <= Evidence::weak && !is_confirmed(stated) &&
           std::ranges::any_of(claims.all(), [this](const Claims::Claim& claim) {
               return !in_use_[claim.family] && is_confirmed(claim);
           });
}

Verdict Detector::judge(CanId id, const Claims& claims) const {
    if (claims.size > 0 && families_.all()[claims.list[0].family]->traits().declared)
        return {claims.list.data()};
    const Claims::Claim* owner = nullptr;
    const Claims::Claim* hopeful = nullptr;
    bool tied = false;
    for (const auto& claim : claims.all()) {
        if (!competes(claim))
            continue;
        if (!is_accepted(claim)) {
            if ((claim.match.evidence >= Evidence::strong || credit(id, claim.family) > discredited) &&
                (hopeful == nullptr || claim.match.evidence > hopeful->match.evidence))
                hopeful = &claim;
        } else if (owner == nullptr) {
            owner = &claim;
        } else if (const auto lead = rank(id, claim) - rank(id, *owner); lead >= 0) {
            owner = &claim;
            tied = lead == 0;
        }
    }
    // A known device does not get a frame that makes no sense as its own and good sense as a newcomer's.
    const bool outbid = owner != nullptr && hopeful != nullptr && hopeful->match.evidence >= Evidence::fair &&
                        (owner->match.evidence == Evidence::none || credit(id, owner->family) <= 0);
    if (owner != nullptr && !tied && !outbid)
        return {!in_use_[owner->family] || (trusting_ && is_a_strangers(claims, *owner)) ? nullptr : owner};
    return {nullptr, !trusting_ && (tied || hopeful != nullptr)};
}

bool Detector::is_worth_suggesting(CanId id, const Claims::Claim& claim) const {
    if (families_.all()[claim.family]->traits().declared)
        return false;
    if (!in_use_[claim.family])
        return is_confirmed(claim) || (claim.match.evidence >= Evidence::fair && credit(id, claim.family) > 0);
    return credit(id, claim.family) >= 0;
}

void Detector::forget_evidence() {
    senders_.clear();
    extended_.clear();
}

} // namespace canvolt
