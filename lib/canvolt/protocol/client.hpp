#pragma once

#include "canvolt/layout/frame_builder.hpp"
#include "canvolt/protocol/change.hpp"
#include "canvolt/protocol/undo.hpp"

namespace canvolt {

/// One physical device, as a scan lists it.
struct DeviceInfo {
    enum class State : std::uint8_t { ok, unassigned, bootloader, duplicate, lost };

    Device device;
    /// Empty where unknown.
    std::string serial{};
    std::string label{};
    std::string firmware{};
    State state = State::ok;
    std::string_view bus{};

    [[nodiscard]] Address address() const { return device.address; }
    [[nodiscard]] std::string name() const { return to_string(device); }
};

std::string_view to_string(DeviceInfo::State state);
/// Refuses a device for its state, saying what to do about that.
[[noreturn]] void fail_as_not_ready(const DeviceInfo& device);

/// The most devices that any command keeps track of.
constexpr std::size_t most_devices = 2048;

/// One round of looking for a family's devices.
struct Search {
    /// The first of two passes, for questions that a family's slower ones would get in the way of.
    bool early;
    unsigned round;
    /// The addresses of interest; empty for all.
    std::span<const Address> scope;
    bool thorough;
    /// This family's devices so far.
    std::span<const DeviceInfo> found;
};

struct Probes {
    std::vector<Frame> frames{};
    /// How long devices wait on purpose before they reply.
    Duration reply_delay{};
    /// How long after the first round a reply to it can still come.
    Duration latest_reply{};
};

/// What makes a reading of one device whole.
struct Checklist {
    /// Keys, or the names of messages.
    std::vector<std::string> required{};
    /// Waited for, but not missed.
    std::vector<std::string> wanted{};
    /// How long a device that cannot be asked may take to tell it all.
    Duration patience{};
    /// How often to ask even when nothing seems to be missing.
    unsigned least_rounds = 1;
};

using IsFree = std::function<bool(Address)>;
struct FlashRequest;

/// One family's procedures. A family overrides those that it can do; `Traits::cannot` says why not the others.
class Client {
public:
    Client(Session& session, const Family& family) : session_{session}, family_{family} {}
    virtual ~Client() = default;

    [[nodiscard]] const Family& family() const { return family_; }

    // Answers to the gate.

    /// What one of the family's devices would do on hearing any frame; nothing if none listens there.
    [[nodiscard]] virtual std::optional<SideEffect> side_effect_of(const Frame& /*frame*/) const {
        return std::nullopt;
    }
    /// For a device that `side_effect_of` has named.
    [[nodiscard]] virtual PresenceProbe presence_probe(Address /*device*/) const {
        return {[](CanId) { return false; }};
    }

    // Finding and reading.

    /// The answers go through the decoder, as in a log.
    [[nodiscard]] virtual Probes probes(const Search& /*search*/) const { return {}; }
    /// How the user can still get at what a question that was left out asks; empty if there is no way.
    [[nodiscard]] virtual std::string_view way_around(const Frame& /*left_out*/) const { return {}; }
    /// The requests for one full reading.
    [[nodiscard]] virtual std::vector<Frame> polls(Address /*device*/) const { return {}; }
    /// `relatives` is the number of the family's devices under the same first address part.
    [[nodiscard]] virtual Checklist checklist(Address device, std::size_t relatives) const = 0;
    /// Makes a device that cannot be polled report at least every `interval`, while the result lives.
    [[nodiscard]] virtual std::unique_ptr<Undo> wake(Address /*device*/, Duration /*interval*/) {
        return nullptr;
    }
    /// Fills in the labels that probes cannot get. It may change devices for a moment.
    virtual void read_hidden_labels(std::vector<DeviceInfo>& /*all*/) {}

    // Changing. Each confirms its change from the device, and throws if it cannot.

    /// Throws if a device at this address would get in the way of another family's.
    virtual void require_usable(Address /*address*/) const {}
    /// One step that `next_step` or `parking_place` has given.
    virtual void move(const DeviceInfo& device, Address to);
    /// Where to go first on the way to a free address.
    [[nodiscard]] virtual Address next_step(Address /*from*/, Address to, const IsFree& /*is_free*/) const {
        return to;
    }
    /// Where a device can wait while others take its address.
    [[nodiscard]] virtual Address parking_place(Address from, const IsFree& is_free) const;

    /// `wait` is how long to follow a change that needs a power cycle.
    virtual void set_bitrate(std::span<const DeviceInfo> devices, Bitrate rate, Duration wait,
                             const OnChange& report);
    /// Without a level, the family's usual one.
    virtual Change unlock(const DeviceInfo& device, std::optional<unsigned> level);
    /// The values that can be read, by key.
    virtual std::map<std::string_view, std::string> read_settings(const DeviceInfo& /*device*/) { return {}; }
    /// Devices that an earlier run with these settings has put out of a search's sight.
    virtual std::vector<DeviceInfo> find_with(const Settings& /*settings*/) { return {}; }
    /// `hold` is how long to keep up a setting that lasts only while it is repeated.
    virtual void apply(const DeviceInfo& device, const Settings& settings, std::optional<Duration> hold,
                       const OnChange& report);
    /// `kind` is one of `Traits::resets`.
    virtual Change reset(const DeviceInfo& device, std::string_view kind);
    /// Resets devices whose identifiers and bit rate are unknown, while the user cycles their power.
    virtual void rescue(Duration span, const OnChange& report);
    /// Fills in who is in a bootloader, from the record of an unfinished flash.
    virtual void recall_unfinished(std::vector<DeviceInfo>& /*all*/, const FlashRequest& /*request*/) const {}
    virtual void flash(const DeviceInfo& device, const FlashRequest& request, const OnChange& report);

protected:
    static constexpr int tries = 4;

    /// Whether the gate would let it pass.
    [[nodiscard]] bool may_send(const Frame& frame) const;
    /// Refuses an identifier that something else uses.
    void require_identifier(CanId id) const;
    void send(const Frame& frame);
    void send_change(const Frame& frame);
    /// Sends a query until an accepted frame comes.
    std::optional<Frame> ask(const Frame& query, const Accept& accept, int attempts = tries);
    /// Makes a change until `took_effect`. A dry run makes it once and takes it as done.
    bool until_confirmed(const std::function<void()>& change, const std::function<bool()>& took_effect);
    /// The median time between accepted frames; nothing if too few come at up to `slowest`.
    std::optional<Duration> measure_period(const Accept& accept, Duration slowest);
    /// Whether accepted frames now come every `period`, or not at all within `slowest` if that is 0.
    bool has_period(const Accept& accept, Duration period, Duration step, Duration slowest);

    [[nodiscard]] Device device_at(Address address) const { return {family_.name(), address}; }
    [[noreturn]] void fail_without_answer(Address address) const;

    Session& session_;

private:
    [[noreturn]] void fail_as_unsupported() const;

    const Family& family_;
};

} // namespace canvolt
