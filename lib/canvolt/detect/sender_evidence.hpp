#pragma once

#include "canvolt/detect/identifier_history.hpp"

namespace canvolt {

/// How many identifiers on a bus belong to no family. Each foreign node is one more chance that a frame looks
/// like a device's by accident, so heavy traffic calls for more evidence.
enum class ForeignTraffic : std::uint8_t { none, light, heavy };

enum class Confidence : std::uint8_t {
    nothing,
    /// Not enough to name a device, but enough to suggest `-f`.
    near_miss,
    enough,
    /// Enough whatever the rest of the bus turns out to hold.
    beyond_doubt,
};

/// The evidence that one sender is there. A foreign frame that fits by accident does so every time, so
/// repetition adds nothing: a message is worth the average of its frames. Only other messages, and values that
/// agree with each other, add to that.
class SenderEvidence {
public:
    /// What is known of the bus around the sender.
    struct Context {
        const Traits& traits;
        ForeignTraffic foreign_traffic;
        /// Another device of the family is confirmed.
        bool family_has_device;
        /// A foreign node sends on one of the identifiers that the device would have.
        bool has_id_conflict;
        /// The family's history on an identifier; null if it is forgotten.
        std::function<const IdentifierHistory*(CanId)> history_on;
        /// Whether a confirmed device of another family explains an identifier's frames.
        std::function<bool(CanId)> has_rival_on;
    };
    /// One fitting frame.
    struct Sighting {
        const Frame& frame;
        const Match& match;
        Time time;
        bool agrees;
        bool answers_question;
    };

    /// After this many frames of a message, more of them are not worth waiting for.
    static constexpr unsigned patience_frames = 32;
    /// For values that agree across frames or messages, or a counter that counts.
    static constexpr int agreement_points = 2;

    /// Returns how many frames of that message there have been on that identifier.
    unsigned add(const Sighting& sighting);
    [[nodiscard]] unsigned frames_on(CanId id) const;
    [[nodiscard]] Confidence weigh(const Context& context) const;
    [[nodiscard]] int best_evidence() const;
    /// One of the sender's devices.
    [[nodiscard]] Address device() const { return device_; }

private:
    /// One message on one identifier.
    struct Entry {
        CanId id;
        const Message* message;
        std::uint8_t length;
        unsigned frames = 0;
        unsigned evidence = 0;
        unsigned agreements = 0;
        unsigned answers = 0;
        /// Of the frames with exactly this layout, since a message may come in parts.
        unsigned rounds = 0;
        Time first = no_time;
        Time last = no_time;

        [[nodiscard]] int mean_evidence() const { return static_cast<int>((evidence + frames / 2) / frames); }
    };
    struct Sum;

    [[nodiscard]] int worth_of(const Entry& entry, const Context& context) const;
    [[nodiscard]] int points_for_pace(const Entry& entry, const Traits& traits) const;
    [[nodiscard]] Sum add_up(const Context& context) const;

    std::vector<Entry> entries_;
    Address device_;
    bool is_host_ = false;
    bool is_marked_sent_ = false;
};

} // namespace canvolt
