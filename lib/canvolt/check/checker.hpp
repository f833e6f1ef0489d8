#pragma once

#include "canvolt/check/self_check_watch.hpp"
#include "canvolt/check/thermistor_watch.hpp"
#include "canvolt/check/values/cell_audit.hpp"
#include "canvolt/check/values/limit_watch.hpp"
#include "canvolt/check/values/tap_audit.hpp"
#include "canvolt/poll/poller.hpp"

namespace canvolt {

using FindingSink = std::function<void(const Finding&)>;

/// Judges a pack by everything that it sends while this lives. Lack of data is a finding, never a pass.
class Checker final : private Pack::Listener {
public:
    /// `criteria` must outlive it.
    Checker(Pack& pack, const Criteria& criteria);
    Checker(const Checker&) = delete;
    ~Checker() override;

    /// `sink` gets each alarm, dropout and other finding as soon as it is certain. What depends on the whole
    /// run, such as a limit's worst value, comes only from `conclude`.
    void set_finding_sink(FindingSink sink) { sink_ = std::move(sink); }
    /// Give it every frame, for the error frames.
    void note_frame(const Frame& frame) {
        if (frame.type == FrameType::error)
            note_error_frame(frame);
    }
    /// Finds the devices and polls them, for one full reading and then for `span`. With `Criteria::fail_fast`
    /// it returns at the first finding. After it has thrown `Interrupted`, `conclude` can still be called.
    void examine(Scanner& scanner, std::optional<Duration> span);
    /// The same for devices that a search has just found.
    void examine(Scanner& scanner, const std::vector<DeviceInfo>& found, std::optional<Duration> span);
    /// Gives the sink what has become certain by `now`, on the pack's clock. Each frame does that too.
    void judge_so_far(Time now);
    /// Whether `Criteria::fail_fast` has found a reason to stop.
    [[nodiscard]] bool wants_stop() const { return has_failed_fast_; }
    /// The run was cut short by the user. It cannot pass, and what has not come yet is no finding.
    void note_stop() { was_stopped_ = true; }

    [[nodiscard]] std::vector<DeviceInfo> devices() const;
    /// What the device's frames have shown up to now, without the findings that need the whole run.
    [[nodiscard]] std::vector<Finding> findings_so_far(const DeviceInfo& device) const;
    /// All findings, also those that the sink has had. Call it once, after the last frame.
    [[nodiscard]] std::vector<Finding> conclude();
    /// After `conclude`: what the verdict does not cover, in words; empty if it covers all.
    [[nodiscard]] std::string not_seen() const;
    /// After `conclude`: the range of each key that the device's limits are on.
    [[nodiscard]] std::vector<LimitRange> ranges_of(const DeviceInfo& device) const {
        return limits_.ranges_of(place_of(device));
    }

private:
    void on_update(const Pack::Update& update) override;
    void on_sweep(const Pack::Sweep& sweep) override { cells_.on_sweep(sweep); }
    void on_taps(const Pack::Update& update, const TapAligner& taps) override { taps_.on_taps(update, taps); }
    void on_doubt(const Doubt& doubt) override;
    void note_error_frame(const Frame& frame);

    void poll(Scanner& scanner, Poller& poller, std::optional<Duration> span);
    void emit_new_findings();

    [[nodiscard]] std::string why_missing(const Selector& selector) const;
    void judge_presence(std::span<const DeviceInfo> devices, std::vector<Finding>& findings) const;
    void judge_count(std::span<const DeviceInfo> devices, std::vector<Finding>& findings) const;
    void judge_device(const DeviceInfo& device, std::span<const DeviceInfo> everyone,
                      std::vector<Finding>& findings);
    void judge_firmware(const DeviceInfo& device, std::vector<Finding>& findings) const;
    void judge_source(std::vector<Finding>& findings) const;
    void complete(std::span<const DeviceInfo> devices, std::span<Finding> findings) const;

    Pack& pack_;
    const Criteria& criteria_;
    Findings findings_;
    ValueHistory history_{pack_, criteria_};
    TimeoutMonitor timeouts_{pack_, criteria_, findings_};
    AlarmAudit alarms_{pack_, criteria_, history_, findings_};
    SelfCheckWatch self_checks_{pack_, alarms_, findings_};
    CellAudit cells_{pack_, history_, findings_};
    TapAudit taps_{pack_, history_, findings_};
    ThermistorWatch thermistors_{findings_};
    LimitWatch limits_{pack_, criteria_, history_, alarms_, timeouts_};

    FindingSink sink_;
    /// When the timeouts and limits are next looked at during the run.
    Time next_look_ = no_time;
    /// While canvolt searches and takes its first reading, the gaps that it leaves are not the devices'.
    bool is_starting_ = false;
    bool has_failed_fast_ = false;
    bool was_stopped_ = false;
    /// Silence shows that a device is absent only if it was asked.
    bool asked_nobody_ = false;
    std::set<Device> unasked_;
    /// By bus: the first error frame, and how many there were.
    std::map<std::string_view, std::pair<Frame, std::int64_t>> bus_errors_;
};

} // namespace canvolt
