#pragma once

#include "canvolt/check/findings.hpp"

namespace canvolt {

/// Compares the present state of a pack with what `wait` waits for: the devices, their count and the limits.
/// Unlike a check, it ignores the past. A value that is missing, stale or suspect meets no limit.
class Conditions {
public:
    /// Both must outlive it.
    Conditions(const Pack& pack, const Criteria& criteria) : pack_{pack}, criteria_{criteria} {}

    /// The device's values meet no limit from now on, since two modules send them or they have frozen.
    void distrust(const Place& place, const std::string& reason) { distrusted_.try_emplace(place, reason); }

    /// The selected devices that have been found, including those that have gone silent.
    [[nodiscard]] std::vector<DeviceInfo> devices() const;
    /// Whether a device has yet to be plugged in.
    [[nodiscard]] bool lacks_devices() const;
    [[nodiscard]] bool hold();
    /// A `timeout` finding for each condition that does not hold.
    [[nodiscard]] std::vector<Finding> unmet() const;
    /// The key of a limit that no device has sent, which may be a typing error; empty if there is none.
    [[nodiscard]] std::string unknown_key() const;

private:
    [[nodiscard]] bool is_fresh(const DeviceInfo& device, const DeviceState::Slot& slot) const;
    [[nodiscard]] std::string why_not_live(const DeviceInfo& device) const;
    [[nodiscard]] std::vector<DeviceInfo> live_devices() const;
    [[nodiscard]] std::vector<Finding> unmet_presence() const;
    [[nodiscard]] std::optional<Decimal> fresh_value(const DeviceInfo& device, const Record& reading,
                                                     std::string_view key) const;
    [[nodiscard]] std::optional<Decimal> string_value(const DeviceInfo& member, std::string_view key) const;
    [[nodiscard]] std::optional<Finding> unmet_limit(const DeviceInfo& device, const Record& reading,
                                                     const Limit& limit) const;

    const Pack& pack_;
    const Criteria& criteria_;
    std::map<Place, std::string> distrusted_;
    /// A device that was last seen outside a limit. It is looked at first, since reading all devices 50 times
    /// for each second of a long log would take minutes.
    std::optional<DeviceInfo> blocker_;
    Time blocker_heard_ = no_time;
};

} // namespace canvolt
