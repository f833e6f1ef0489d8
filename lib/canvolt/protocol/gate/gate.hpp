#pragma once

#include "canvolt/protocol/family.hpp"
#include "canvolt/protocol/gate/bystander.hpp"

namespace canvolt {

/// Why a frame may not be sent.
struct Objection {
    /// The device that would be harmed: its name, or words such as "another host".
    std::string bystander;
    /// What it uses the identifier for; empty if it is only known to send there.
    std::string_view use{};
    /// Set if the harm is in the answer to the frame: the answer's identifier.
    std::optional<CanId> answer{};
    /// The bystander has not been heard. It may still be there, because there was no safe way to ask it.
    bool is_unproven = false;

    /// The words that follow the identifier: "which ... uses for ...".
    [[nodiscard]] std::string clause() const;
};

/// A frame, and the family whose procedure wants it sent.
struct Outgoing {
    Frame frame;
    const Family* sender = nullptr;
};

/// Keeps a frame from changing a device that it is not meant for. Every frame that a session sends passes here.
///
/// The families' identifiers overlap, so one vendor's harmless request can be another vendor's command, and so
/// can the reply to it. The gate asks each family what its devices would do on hearing the frame and the
/// replies. If a device would be changed, the gate finds out whether it is on the bus, and lets the frame pass
/// only if it is not. The gate also refuses an identifier on which a foreign node has been heard.
class Gate {
public:
    /// Longer than the period of every device that sends without being asked.
    static constexpr Duration longest_silence = 700ms;

    explicit Gate(Session& session) : session_{session} {}

    /// One client for each family, in use or not. A family that `-f` has moved to other identifiers has a
    /// second client, for devices that are still on the factory's identifiers. The clients must outlive all
    /// sending.
    void consult(std::vector<const Client*> clients) { clients_ = std::move(clients); }
    /// Takes every frame from another node, whatever the user's filters say.
    void hear(const Frame& frame);
    /// Takes every frame that was sent, so that the gate need not repeat a request that a scan has just made.
    void note_sent(const Frame& frame);

    /// Nothing if the frame may be sent. To decide, it may listen and send harmless requests of its own.
    [[nodiscard]] std::optional<Objection> objection_to(const Outgoing& outgoing);
    /// Looks for the bystanders of all these frames together, which is quicker than frame by frame.
    void prepare_for(std::span<const Outgoing> batch);
    /// A device can be plugged in at any time. After this, an absent one is asked again when it next matters.
    void doubt_absences();
    /// Forgets which devices were absent. For a change of bit rate, at which other devices can be heard.
    void start_afresh();

    /// The last frame that another node sent on `id`.
    [[nodiscard]] const Frame* last_heard(CanId id) const;
    /// Whether the last frame on some identifier is good evidence of one of the family's devices.
    [[nodiscard]] bool has_heard_from(const Family& family) const;
    /// The family for which the frame is the best evidence; null if it fits none.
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

    struct Bystander {
        const Client* client = nullptr;
        Address address;

        [[nodiscard]] Device device() const;
    };

    /// The index of a bystander's client, since two clients can have the same family name, and its address.
    using Identity = std::pair<std::ptrdiff_t, Address>;

    /// One way in which a frame could change a device that it is not meant for.
    struct Hazard {
        Bystander victim;
        std::string_view use;
        std::optional<CanId> answer{};
        /// The device that would send that answer, if it is a bystander too. Without it there is no harm.
        std::optional<Bystander> relay{};
    };

    [[nodiscard]] std::optional<Objection> foreign_sender_on(CanId id, const Family* sender) const;
    void add_hazards(const Outgoing& outgoing, std::vector<Hazard>& hazards) const;
    void add_hazards_of_reply(const Frame& reply, const Client& replier, std::optional<Bystander> relay,
                              std::vector<Hazard>& hazards) const;

    [[nodiscard]] Identity identity_of(const Bystander& bystander) const;
    [[nodiscard]] bool is_heard(const Bystander& bystander) const;
    Presence presence_of(const Bystander& bystander);
    bool may_be_there(const Bystander& bystander);
    void investigate(std::span<const Hazard> hazards);
    void find_out_presence(std::span<const Bystander> bystanders);
    void wait_for_cyclic_senders();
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
    /// The gate's own requests pass the gate too. While it checks one, it sends no further ones.
    bool is_asking_ = false;
};

} // namespace canvolt
