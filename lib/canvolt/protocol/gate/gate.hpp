#pragma once

#include "canvolt/protocol/family.hpp"
#include "canvolt/protocol/gate/bystander.hpp"

namespace canvolt {

/// Why a frame may not be sent.
struct Objection {
    /// A device's name, or words for one that has none.
    std::string bystander;
    /// What it uses the identifier for; empty if it is only known to send there.
    std::string_view use{};
    /// Set if the harm is in the answer to the frame: the answer's identifier.
    std::optional<CanId> answer{};
    /// The bystander has not been heard, but neither could it be asked.
    bool is_unproven = false;

    /// The words that follow the identifier: "which ... uses for ...".
    [[nodiscard]] std::string clause() const;
};

/// A frame, and the family whose procedure wants it sent.
struct Outgoing {
    Frame frame;
    const Family* sender = nullptr;
};

/// Every frame that a session sends passes here. Identifiers overlap, so the gate asks each family what its
/// devices would make of the frame, and of the answers to it. If one would be changed, the gate finds out
/// whether that one is on the bus, and objects unless it is not. It also keeps frames off identifiers on which
/// a stranger has been heard.
class Gate {
public:
    /// Longer than the period of every device that always talks.
    static constexpr Duration longest_silence = 700ms;

    explicit Gate(Session& session) : session_{session} {}

    /// One client for each family, in use or not, and a second for one whose devices can be on other
    /// identifiers too. They must outlive all sending.
    void consult(std::vector<const Client*> clients) { clients_ = std::move(clients); }
    /// Takes every frame from another node, whatever the user's filters say.
    void hear(const Frame& frame);
    /// Takes every frame that was sent, so that it need not repeat a question that a search has asked.
    void note_sent(const Frame& frame);

    /// It may first listen, and ask harmless questions of its own.
    [[nodiscard]] std::optional<Objection> objection_to(const Outgoing& outgoing);
    /// Asks at once all that `objection_to` would ask for these one after the other.
    void prepare_for(std::span<const Outgoing> batch);
    /// Devices get plugged in, so those that were absent are briefly asked for again before it matters.
    void doubt_absences();
    /// For a bus that is now another, as at a new bit rate.
    void start_afresh();

    /// The last frame that another node sent on `id`.
    [[nodiscard]] const Frame* last_heard(CanId id) const;
    /// Whether the last frame on some identifier is good evidence of one of the family's devices.
    [[nodiscard]] bool has_heard_from(const Family& family) const;
    /// The family that makes the best sense of the frame; null if none makes any.
    [[nodiscard]] const Family* likeliest_family(const Frame& frame) const;

private:
    enum class Presence : std::uint8_t { unknown, absent, absent_earlier, present };

    struct Heard {
        Frame last;
        /// The `payload_word` of the one before.
        std::uint64_t previous = 0;
    };

    /// The last frame sent on an identifier, and how many times in a row.
    struct Sent {
        std::uint64_t payload = 0;
        unsigned times = 0;
    };

    struct Suspect {
        const Client* client = nullptr;
        Address address;

        [[nodiscard]] Device device() const;
    };

    /// The place of its client, since two can have one name, and its address.
    using Identity = std::pair<std::ptrdiff_t, Address>;

    /// One way in which a frame could change a device that it is not meant for.
    struct Hazard {
        Suspect victim;
        std::string_view use;
        std::optional<CanId> answer{};
        /// Who would give that answer, unless it is the device that the frame is meant for.
        std::optional<Suspect> relay{};
    };

    [[nodiscard]] std::optional<Objection> stranger_on(CanId id, const Family* sender) const;
    void add_hazards(const Outgoing& outgoing, std::vector<Hazard>& hazards) const;
    void add_hazards_of_reply(const Frame& reply, const Client& replier, std::optional<Suspect> relay,
                              std::vector<Hazard>& hazards) const;

    [[nodiscard]] Identity identity_of(const Suspect& suspect) const;
    [[nodiscard]] bool is_heard(const Suspect& suspect) const;
    Presence presence_of(const Suspect& suspect);
    bool may_be_there(const Suspect& suspect);
    void investigate(std::span<const Hazard> hazards);
    void settle(std::span<const Suspect> suspects);
    void wait_for_talkers();
    [[nodiscard]] unsigned times_asked(std::span<const Frame> questions) const;
    [[nodiscard]] std::optional<Outgoing> first_harmless(std::span<const Frame> questions,
                                                         const Family& family);
    void ask(std::span<const Outgoing> questions, unsigned rounds, Duration pause);

    Session& session_;
    std::vector<const Client*> clients_;
    std::map<CanId, Heard> heard_;
    std::map<CanId, Sent> sent_;
    std::map<Identity, Presence> presence_;
    Time listening_since_ = no_time;
    /// The gate's own questions pass it too, but raise no further ones.
    bool is_asking_ = false;
};

} // namespace canvolt
