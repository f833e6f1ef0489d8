#pragma once

#include "canvolt/check/cell_audit.hpp"
#include "canvolt/check/limit_watch.hpp"
#include "canvolt/check/self_check_watch.hpp"
#include "canvolt/check/tap_audit.hpp"
#include "canvolt/poll/scanner.hpp"

namespace canvolt {

/// Judges a pack by everything that it says while this lives. Lack of data is a finding, never a pass.
class Checker final : private Pack::Listener {
public:
    Checker(Pack& pack, const Criteria& criteria);
    Checker(const Checker&) = delete;
    ~Checker() override;

    /// Every frame, for the error frames.
    void note_frame(const Frame& frame);
    /// Finds the devices and polls them, for one full round and then for `span`.
    void examine(Scanner& scanner, std::optional<Duration> span);

    [[nodiscard]] std::vector<DeviceInfo> devices() const;
    [[nodiscard]] std::vector<Finding> conclude();
    /// After `conclude`: what the verdict does not cover, in words; empty if it covers all.
    [[nodiscard]] std::string not_seen() const;

private:
    void on_update(const Pack::Update& update) override;
    void on_request(const Record& request, Time time) override { timeouts_.on_request(request, time); }
    void on_doubt(const Doubt& doubt) override;

    [[nodiscard]] std::string why_missing(const Selector& selector) const;
    void judge_presence(std::span<const DeviceInfo> devices, std::vector<Finding>& findings) const;
    void judge_device(const DeviceInfo& device, std::span<const DeviceInfo> everyone,
                      std::vector<Finding>& findings);
    void judge_firmware(const DeviceInfo& device, std::vector<Finding>& findings) const;
    void judge_source(std::vector<Finding>& findings) const;
    void complete(std::span<const DeviceInfo> devices, std::span<Finding> findings) const;

    Pack& pack_;
    const Criteria& criteria_;
    Findings findings_;
    TimeoutMonitor timeouts_{pack_, criteria_, findings_};
    SelfCheckWatch self_checks_{pack_, criteria_, findings_};
    CellAudit cells_{pack_, findings_};
    TapAudit taps_{findings_};
    LimitWatch limits_{pack_, criteria_.limits};
    /// Silence shows that a device is absent only if it was asked.
    bool asked_nobody_ = false;
    std::set<Device> unasked_;
    /// By bus: the first error frame, and how many there were.
    std::map<std::string_view, std::pair<Frame, std::int64_t>> bus_errors_;
};

} // namespace canvolt
