#pragma once

// The ways to change a device that only some families offer. A family's Client derives from those that its
// devices support. Every function that changes a device confirms the change from the device, and throws if it
// cannot.

#include "canvolt/protocol/change.hpp"
#include "canvolt/protocol/device_info.hpp"
#include "canvolt/protocol/undo.hpp"

namespace canvolt {

struct FlashRequest;

using IsFree = std::function<bool(Address)>;

/// Where a device is on the bus: its address and its bit rate. For `set-id` and `set-baud`.
class Addressing {
public:
    virtual ~Addressing() = default;

    /// Throws if a device at this address would use an identifier of another family's device.
    virtual void require_usable(Address address) const = 0;
    /// Gives the device an address that `next_step` or `parking_place` has returned.
    virtual void move(const DeviceInfo& device, Address to) = 0;
    /// The next address on the way to `to`, for a device that needs one command for each part of its address.
    [[nodiscard]] virtual Address next_step(Address /*from*/, Address to, const IsFree& /*is_free*/) const {
        return to;
    }
    /// Where a device can wait while another takes its address, as in a swap.
    [[nodiscard]] virtual Address parking_place(Address from, const IsFree& is_free) const = 0;
    /// Fills in the labels and firmware versions that a scan cannot read. It may lend a device an address, and
    /// takes it back. That address is `to_lend`, which must be free, or else any free one.
    virtual void read_hidden_labels(std::vector<DeviceInfo>& /*all*/,
                                    std::optional<Address> /*to_lend*/ = std::nullopt) {}

    /// Whether the device says that it sends unasked, perhaps too seldom to have been heard. False if it cannot
    /// say.
    virtual bool says_it_sends(const DeviceInfo& /*device*/) { return false; }
    /// `wait` is how long to wait for the user's power cycle, if the new rate needs one.
    virtual void set_bitrate(std::span<const DeviceInfo> devices, Bitrate rate, Duration wait,
                             const OnChange& report) = 0;
};

/// The keys of `Traits::settings`. For `set`.
class Configuration {
public:
    virtual ~Configuration() = default;

    /// The values that can be read, by key, written as `Family::parse_setting` accepts them.
    virtual std::map<std::string_view, std::string> read_settings(const DeviceInfo& device) = 0;
    /// `hold` is how long to repeat a setting that lasts only while it is repeated; see `Family::is_held`.
    virtual void apply(std::span<const DeviceInfo> devices, const Settings& settings,
                       std::optional<Duration> hold, const OnChange& report) = 0;
    /// Finds devices that a scan no longer sees, because an earlier run has applied these settings to them.
    virtual std::vector<DeviceInfo> find_with(const Settings& /*settings*/) { return {}; }
};

/// How often a reader needs to hear from a device.
struct Pace {
    /// With only an interval, a device that sends everything is left alone, however seldom it does.
    template <typename Count, typename Unit>
    // NOLINTNEXTLINE(google-explicit-constructor)
    Pace(std::chrono::duration<Count, Unit> wanted, Duration at_slowest = Duration::max())
        : interval{wanted}, slowest{at_slowest} {}
    /// For an interval that the user has asked for.
    static Pace at_least(Duration wanted) { return {wanted, wanted}; }

    /// Between polls. A device that has to be woken is made to send this often.
    Duration interval;
    /// A device that already sends everything at least this often, or at `interval`, is left alone.
    Duration slowest;
};

/// For devices that cannot be polled, and send only while a setting tells them to. A reader changes that
/// setting for a while. Other processes may read the same device, or set it, meanwhile.
class Waker {
public:
    virtual ~Waker() = default;

    /// Makes the device send, until the result is destroyed. The last reader to end restores the setting.
    [[nodiscard]] virtual std::unique_ptr<Undo> wake(const DeviceInfo& device, Pace pace) = 0;
    /// Wakes again each device whose setting another host has changed. Call it in each round of polling.
    virtual void keep_awake() = 0;
    /// Restores those of these devices that a run has left awake, because it was killed or lost the bus.
    virtual void restore_abandoned(std::span<const DeviceInfo> found) = 0;
    /// Hears every frame. For one that shows a temporary setting, it returns the frame with the user's own.
    virtual std::optional<Frame> hear(const Frame& frame) = 0;
};

/// The device's bootloader. For `flash`.
class Flasher {
public:
    virtual ~Flasher() = default;

    /// A bootloader tells no serial. This fills it in from the journal of an unfinished flash.
    virtual void recall_unfinished(std::vector<DeviceInfo>& all, const FlashRequest& request) const = 0;
    virtual void flash(const DeviceInfo& device, const FlashRequest& request, const OnChange& report) = 0;
};

} // namespace canvolt
