#pragma once

#include "canvolt/poll/scanner.hpp"

namespace canvolt {

/// Gets readings from devices that say nothing by themselves. Whatever it turns on for that, it turns off
/// again.
class Poller {
public:
    /// Devices that cannot be asked are woken, unless they already send at this pace.
    Poller(Scanner& scanner, const std::vector<DeviceInfo>& devices, Pace pace);

    /// Adds those that are new and can be read.
    void add(const std::vector<DeviceInfo>& devices);
    [[nodiscard]] std::span<const DeviceInfo> devices() const { return devices_; }
    [[nodiscard]] Duration interval() const { return pace_.interval; }

    /// Asks each device once, in turn.
    void ask_all() { ask_once(devices_); }
    /// The same for devices that were not added, and so were not woken.
    void ask_once(std::span<const DeviceInfo> devices);
    /// Asks and listens until each device has sent a full reading, or its time for that is up.
    void complete_readings();
    /// What a full reading of the device still lacks.
    [[nodiscard]] std::vector<std::string> missing(const DeviceInfo& device) const;

private:
    [[nodiscard]] Checklist checklist_of(const DeviceInfo& device) const;
    [[nodiscard]] std::vector<std::string> lacking(const DeviceInfo& device,
                                                   const std::vector<std::string>& items, Time since) const;
    [[nodiscard]] bool is_whole(const DeviceInfo& device, const Checklist& list, Time since) const;
    [[nodiscard]] std::vector<Frame> polls_of(const DeviceInfo& device) const;
    /// Lets the gate ask its questions for all the devices at once.
    void look_for_bystanders(std::span<const DeviceInfo> devices);
    /// Returns when the device's answers have stopped.
    void await_answers(const DeviceInfo& device);
    /// Returns false for a device that cannot be asked.
    bool ask(const DeviceInfo& device);
    void wake(const DeviceInfo& device);

    Scanner& scanner_;
    std::vector<DeviceInfo> devices_;
    Pace pace_;
    std::vector<std::unique_ptr<Undo>> awake_;
};

} // namespace canvolt
