#pragma once

#include "canvolt/commission/rack/rack.hpp"
#include "canvolt/poll/scanner.hpp"

namespace canvolt {

/// The period at which the file wants a group's modules to send: 0 for never, absent if it does not say.
std::optional<Duration> stated_period(const ModuleGroup& group);
/// The period of each message that the file wants a group's modules to send.
std::map<std::string_view, Duration> stated_periods(const ModuleGroup& group);

/// How one of a device's settings compares with the rack file.
struct SettingState {
    enum class Verdict : std::uint8_t { same, differs, unknown };

    std::string_view key;
    Verdict verdict = Verdict::unknown;
    /// The device's value, where it differs.
    std::string value{};
};

/// Learns the devices' settings from what they say, on a bus or in a log. Ioxus and SECH modules cannot be
/// asked how often they send, so it times their messages, for all devices at once.
class SettingsWatch final : private Pack::Listener {
public:
    SettingsWatch(Pack& pack, const Rack& rack);
    SettingsWatch(const SettingsWatch&) = delete;
    ~SettingsWatch() override;

    /// On a live bus: asks these devices, and listens for as long as their settings take to show.
    void examine(Scanner& scanner, std::span<const DeviceInfo> devices);
    /// One entry for each setting that the file states for the device's slot.
    [[nodiscard]] std::vector<SettingState> compare(const DeviceInfo& device) const;

private:
    /// The last few times of one message.
    struct Arrivals {
        /// Of a message in several frames, only the frame that came first is timed.
        std::size_t slot = 0;
        std::vector<Time> times;
    };
    using Messages = std::map<std::string_view, Arrivals>;

    void on_update(const Pack::Update& update) override;
    void on_request(const Record& request, Time time) override;

    [[nodiscard]] const ModuleGroup* group_at(const Device& device) const;
    [[nodiscard]] std::optional<Duration> period_of(const Place& place) const;
    [[nodiscard]] Duration time_to_show(const ModuleGroup& group) const;
    [[nodiscard]] SettingState compare_sending(const DeviceInfo& device, std::string_view key) const;
    void observe(Scanner& scanner, std::vector<DeviceInfo> devices);

    Pack& pack_;
    const Rack& rack_;
    std::map<Device, std::map<std::string_view, std::string>> answers_;
    std::map<Place, Messages> heard_;
    /// Answers to a host's questions look like what a device sends by itself.
    std::set<Device> polled_;
    /// The span that `heard_` covers, on the pack's clock.
    Time since_ = no_time;
    Time until_ = no_time;
    bool is_closed_ = false;
};

} // namespace canvolt
