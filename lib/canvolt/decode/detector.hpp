#pragma once

#include "canvolt/family/registry.hpp"

#include <bitset>
#include <unordered_map>

namespace canvolt {

/// What the families make of one frame.
struct Claims {
    struct Claim {
        Match match;
        /// An index into `Families::all`.
        std::uint8_t family = 0;
    };

    /// More families than this never fit one frame by its length and its selectors.
    static constexpr std::size_t capacity = 4;

    std::array<Claim, capacity> list;
    std::uint8_t size = 0;

    [[nodiscard]] std::span<const Claim> all() const { return {list.data(), size}; }
};

struct Verdict {
    /// Whose frame it is; null while that is not known.
    const Claims::Claim* owner = nullptr;
    /// Whether later frames could still settle it.
    bool worth_waiting = false;
};

/// Works out, for one bus, which devices are there. The families' identifiers overlap each other and everyone
/// else's, so a sender counts as present only once the evidence of its frames adds up to proof; and frames on
/// an identifier that mostly carries something else are no evidence.
class Detector {
public:
    /// With `trusting`, the families that `-f` names get their frames without evidence. Without it, all
    /// families compete as usual, and the frames of those that `-f` leaves out are nobody's.
    Detector(const Families& families, bool trusting);

    /// Examines a data frame and learns from it.
    void observe(const Frame& frame, Claims& claims);
    /// Decides by all that has been observed so far.
    [[nodiscard]] Verdict judge(CanId id, const Claims& claims) const;
    /// Whether `-f` with the claim's family would be a sensible thing to try.
    [[nodiscard]] bool is_worth_suggesting(CanId id, const Claims::Claim& claim) const;

    /// Bounds the memory by forgetting the evidence, but not who is confirmed.
    void forget_evidence();
    [[nodiscard]] std::size_t entries() const { return senders_.size() + extended_.size(); }

private:
    /// Fitting frames minus misfits on one identifier, within a bound, so that it can recover.
    using Credit = std::int8_t;

    struct Identifier {
        std::uint64_t previous = 0;
        std::array<Credit, Families::capacity> credit{};
        /// One bit for each family that uses it.
        std::uint8_t users = 0;
        bool seen = false;
    };

    struct Sender {
        struct Kind {
            const Message* message = nullptr;
            int points = 0;
        };
        std::array<Kind, 6> kinds{};

        void add(const Match& match);
        [[nodiscard]] int points() const;
    };

    struct Presence {
        std::unique_ptr<std::bitset<1 << 16>> confirmed;
        /// A device is confirmed, or a host has clearly addressed the family.
        bool expected = false;
    };

    Identifier* identifier_for(const Frame& frame);
    [[nodiscard]] std::uint8_t users_of(CanId id) const;
    [[nodiscard]] int credit(CanId id, std::size_t family) const;
    void weigh(const Claims::Claim& claim, int credit, bool contested);
    void confirm(std::size_t family, std::uint16_t sender);
    [[nodiscard]] bool is_confirmed(const Claims::Claim& claim) const;
    [[nodiscard]] bool competes(const Claims::Claim& claim) const {
        return !trusting_ || in_use_[claim.family];
    }
    [[nodiscard]] bool is_accepted(const Claims::Claim& claim) const;
    /// Whether a frame that barely fits a family named by `-f` fits a known device of one that is left out.
    [[nodiscard]] bool is_a_strangers(const Claims& claims, const Claims::Claim& stated) const;
    [[nodiscard]] int rank(CanId id, const Claims::Claim& claim) const;

    const Families& families_;
    bool trusting_;
    std::array<bool, Families::capacity> in_use_{};
    std::array<Presence, Families::capacity> presence_;
    std::vector<Identifier> standard_;
    std::unordered_map<std::uint32_t, Identifier> extended_;
    std::unordered_map<std::uint32_t, Sender> senders_;
};

} // namespace canvolt
