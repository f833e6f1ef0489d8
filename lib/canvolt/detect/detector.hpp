#pragma once

#include "canvolt/detect/claims.hpp"
#include "canvolt/detect/identifier_table.hpp"
#include "canvolt/detect/sender_evidence.hpp"

#include <bitset>

namespace canvolt {

/// Works out which devices are on one bus. The families share identifiers with each other and with other
/// makers' nodes: 111 is the status of two different families. So a sender is confirmed only when its
/// `SenderEvidence` is enough, and the more foreign traffic the bus has, the more it needs.
class Detector {
public:
    /// With this many foreign identifiers, a bus belongs to a vehicle or a plant, and not to a pack alone. It
    /// is more than two, because the BMS in the real capture sends two that no document lists.
    static constexpr unsigned heavy_traffic_identifiers = 4;

    /// With `trusting`, the families that `-f` names get their frames without evidence. Without it, all
    /// families compete as usual, and a frame that goes to a family that `-f` leaves out is not decoded.
    Detector(const Families& families, bool trusting);

    /// Examines a data frame and learns from it. It confirms only senders that are beyond doubt.
    void observe(const Frame& frame, Time steady, Claims& claims);
    /// Confirms every sender that has enough, by all that has been observed so far. The later this is called,
    /// the more is known of the rest of the bus.
    void decide();

    [[nodiscard]] const Families& families() const { return families_; }
    [[nodiscard]] bool is_trusting() const { return trusting_; }
    [[nodiscard]] bool is_in_use(std::size_t family) const { return in_use_[family]; }
    [[nodiscard]] bool competes(const Claim& claim) const { return !trusting_ || in_use_[claim.family]; }
    [[nodiscard]] bool is_confirmed(std::uint32_t sender) const {
        const auto& confirmed = presence_[sender >> Claim::family_shift].confirmed;
        return confirmed && (*confirmed)[sender & ((1U << Claim::family_shift) - 1)];
    }
    [[nodiscard]] bool has_device_of(std::size_t family) const { return presence_[family].has_device; }
    [[nodiscard]] ForeignTraffic foreign_traffic() const;
    [[nodiscard]] Identifier* identifier(CanId id) const { return identifiers_.find(id); }
    /// Whether more frames may yet confirm the claim's sender.
    [[nodiscard]] bool is_candidate(CanId id, const Claim& claim) const;
    /// Whether the sender has so much evidence that `-f` with its family is worth suggesting.
    [[nodiscard]] bool is_near_miss(const Claim& claim) const;
    /// Makes a device the owner of those of its identifiers that have none.
    void assign_identifiers(std::uint8_t family, Address device);

    /// Bounds the memory by forgetting the evidence, but not who is confirmed.
    void forget_evidence();
    [[nodiscard]] std::size_t entries() const { return candidates_.size() + identifiers_.size(); }

private:
    struct Question {
        std::uint16_t sender = 0;
        bool is_for_all = false;
        Time time = no_time;
        std::uint64_t frame = 0;
    };
    /// What is known of one family on this bus.
    struct Presence {
        std::unique_ptr<std::bitset<1 << Claim::family_shift>> confirmed;
        bool has_device = false;
        std::optional<std::uint16_t> last_strong_sender;
        std::uint64_t last_strong_frame = 0;
        /// Recent requests from a host, oldest first.
        std::vector<Question> questions;
    };
    struct Candidate {
        SenderEvidence evidence;
        Confidence confidence = Confidence::nothing;
        bool awaits_decision = false;
    };

    [[nodiscard]] bool is_known_foreign(const Identifier& identifier, const Claims& claims) const;
    [[nodiscard]] bool needs_no_second_opinion(const Frame& frame, const Identifier& identifier,
                                               const Claim& claim) const;
    bool takes_fast_path(const Frame& frame, Time steady, Identifier& identifier, Claims& claims);
    void ask_all_families(const Frame& frame, Time steady, Identifier& identifier, Claims& claims);
    void extend_history(const Frame& frame, Time steady, IdentifierHistory& history, Claim& claim);
    [[nodiscard]] Claim::Fit compare(const Frame& frame, const Claim& claim) const;
    void note_question(const Claim& claim, Time steady);
    [[nodiscard]] bool is_recent(const Question& question, Time steady) const;
    [[nodiscard]] bool answers_question(const Claim& claim, Time steady) const;
    void add_evidence(const Frame& frame, Time steady, const Claim& claim);
    void weigh(std::uint32_t sender, Candidate& candidate, Confidence needed);
    [[nodiscard]] bool has_id_conflict(std::size_t family, Address device) const;
    [[nodiscard]] bool has_rival_on(CanId id, std::size_t family) const;

    const Families& families_;
    bool trusting_;
    std::array<bool, Families::capacity> in_use_{};
    std::array<Presence, Families::capacity> presence_;
    IdentifierTable identifiers_;
    std::unordered_map<std::uint32_t, Candidate> candidates_;
    std::vector<std::uint32_t> undecided_;
    std::uint64_t frames_ = 0;
    unsigned foreign_identifiers_ = 0;
};

} // namespace canvolt
