#pragma once

#include "canvolt/layout/frame_builder.hpp"
#include "canvolt/protocol/interfaces.hpp"
#include "canvolt/protocol/undo.hpp"

namespace canvolt {

/// One round of a scan, as one family sees it.
struct Search {
    /// A scan has two passes. The early one is for questions that a slow broadcast of the main pass would
    /// disturb.
    bool early;
    unsigned round;
    /// The addresses of interest; empty for all.
    std::span<const Address> scope;
    /// Ask every address in turn, and not only by broadcast.
    bool thorough;
    /// The devices of this family that the scan has found so far.
    std::span<const DeviceInfo> found;
};

/// The requests that a family sends in one round of a scan.
struct Probes {
    std::vector<Frame> frames{};
    /// How long devices wait on purpose before they reply.
    Duration reply_delay{};
    /// How long after the first round a reply to it can still come.
    Duration latest_reply{};
};

/// What `read` collects from one device. An item is a key without its unit, or the name of a message.
struct Checklist {
    /// A reading without one of these is incomplete.
    std::vector<std::string> required{};
    /// These are waited for too, but a reading is complete without them.
    std::vector<std::string> wanted{};
    /// How long a device that cannot be polled may take to send everything.
    Duration patience{};
    /// How often to poll even when nothing seems to be missing.
    unsigned least_rounds = 1;
    /// For a device that cannot be polled: how long one round of its messages takes, or 0 if that is unknown.
    /// An older message is not part of the reading.
    Duration round{};
};

/// Talks to one family's devices on a live bus. A client that can change its devices also derives from some of
/// `Addressing`, `Configuration` and `Flasher`; `Traits::cannot` tells the user why it lacks the others.
class Client {
public:
    Client(Session& session, const Family& family) : session_{session}, family_{family} {}
    virtual ~Client() = default;

    [[nodiscard]] const Family& family() const { return family_; }

    // What the gate needs to protect this family's devices from other families' frames. There is no default,
    // because a family that left these out would have no protection.

    /// What one of the family's devices would do if it heard this frame; nothing if it would ignore it.
    [[nodiscard]] virtual std::optional<SideEffect> side_effect_of(const Frame& frame) const = 0;
    /// How to find out whether a device that `side_effect_of` has named is on the bus.
    [[nodiscard]] virtual PresenceProbe presence_probe(Address device) const = 0;

    // Finding and reading. The defaults suit devices that send everything by themselves.

    /// The replies go through the decoder, like the frames of a log.
    [[nodiscard]] virtual Probes probes(const Search& /*search*/) const { return {}; }
    /// Advice for the user when the gate has refused one of the `probes`; empty if there is none.
    [[nodiscard]] virtual std::string_view way_around(const Frame& /*left_out*/) const { return {}; }
    /// The requests for one full reading.
    [[nodiscard]] virtual std::vector<Frame> polls(Address /*device*/) const { return {}; }
    /// By default, all of `Family::required_messages`. `parts` is as there.
    [[nodiscard]] virtual Checklist checklist(Address device, std::size_t parts) const;
    /// Null unless the family's devices have to be woken.
    [[nodiscard]] virtual Waker* waker() { return nullptr; }

    // Changing. Each of these throws `Status::unsupported` if the family does not offer it.

    [[nodiscard]] Addressing& addressing() { return offered<Addressing>(); }
    [[nodiscard]] Configuration& configuration() { return offered<Configuration>(); }
    [[nodiscard]] Flasher& flasher() { return offered<Flasher>(); }
    /// Without a level, the family's usual one.
    virtual Change unlock(const DeviceInfo& device, std::optional<unsigned> level);
    /// `kind` is one of `Traits::resets`.
    virtual Change reset(const DeviceInfo& device, std::string_view kind);
    /// Resets devices whose identifiers and bit rate are unknown, while the user cycles their power.
    virtual void rescue(Duration span, const OnChange& report);

protected:
    static constexpr int tries = 4;

    /// The checklist's items for the required messages that a device sends without being asked.
    [[nodiscard]] std::vector<std::string> always_sent(Address device, std::size_t parts) const;

    /// Whether the gate would let the frame pass.
    [[nodiscard]] bool may_send(const Frame& frame) const;
    /// Refuses an identifier that something else uses.
    void require_identifier(CanId id) const;
    void send(const Frame& frame);
    void send_change(const Frame& frame);
    /// Sends a query until an accepted frame comes.
    std::optional<Frame> ask(const Frame& query, const Accept& accept, int attempts = tries);
    /// Repeats a change until `took_effect`. A dry run shows the change once, and returns true.
    bool until_confirmed(const std::function<void()>& change, const std::function<bool()>& took_effect);
    /// The median time between accepted frames; nothing if too few come at up to `slowest`.
    std::optional<Duration> measure_period(const Accept& accept, Duration slowest);
    /// Whether accepted frames now come every `period`, or not at all within `slowest` if that is 0.
    bool has_period(const Accept& accept, Duration period, Duration step, Duration slowest);

    [[nodiscard]] Device device_at(Address address) const { return {family_.name(), address}; }
    [[noreturn]] void fail_without_answer(Address address) const;

    Session& session_;

private:
    template <typename Interface>
    Interface& offered() {
        if (auto* interface = dynamic_cast<Interface*>(this))
            return *interface;
        fail_as_unsupported();
    }
    [[noreturn]] void fail_as_unsupported() const;

    const Family& family_;
};

} // namespace canvolt
