#pragma once

#include "canvolt/family/maxwell/wake/interval_journal.hpp"
#include "canvolt/protocol/interfaces.hpp"

namespace canvolt::maxwell {

class MaxwellClient;

/// Nothing polls a module's measurements, so a reader turns its cyclic messages on, and the module stores that.
/// Every change of a module's interval goes through this class, which tells the user's setting from a reader's.
///
/// - The user's setting is in the journal before a module is woken.
/// - Readers share a woken module, and the last one to end restores it. If that one is killed, the next scan
/// does.
/// - A setting that `set` or another host makes meanwhile becomes the user's. The readers wake the module again
///   if they have to.
class IntervalKeeper final : public Waker {
public:
    IntervalKeeper(MaxwellClient& client, Session& session);

    [[nodiscard]] std::unique_ptr<Undo> wake(const DeviceInfo& device, Pace pace) override;
    void keep_awake() override;
    void restore_abandoned(std::span<const DeviceInfo> found) override;
    std::optional<Frame> hear(const Frame& frame) override;

    /// The user's setting, even while the module is woken.
    Interval users_setting(const DeviceInfo& device);
    /// Changes these parts of the user's setting, in one frame. Returns the setting as it was.
    Interval set(const DeviceInfo& device, std::optional<std::int64_t> count, std::optional<std::int64_t> mask);
    /// How often a module that this process has woken sends; 0 for any other.
    [[nodiscard]] Duration period_of(unsigned module) const;

private:
    /// A module that this process reads.
    struct Reading {
        std::string serial;
        Pace pace;
        Interval interval{};
        /// That of the journal's entry when this process last looked at the module.
        std::int64_t revision = 0;
        /// Another host has sent SetInterval since then.
        bool was_overwritten = false;
        Time last_written = no_time;
        unsigned times_woken_again = 0;
    };

    [[nodiscard]] std::string serial_of(const DeviceInfo& device);
    [[nodiscard]] bool is_reading(const std::string& board_serial) const;
    Interval read(unsigned module);
    void write(unsigned module, Interval interval, bool read_back);
    std::optional<WokenModule> entry_in_effect(const std::string& board_serial, Interval current,
                                               const Reading* reading);
    void make_sending(unsigned module, Reading& reading);
    void end_reading(unsigned module);
    bool restore(unsigned module, const std::string& board_serial, const Reading* reading);

    MaxwellClient& client_;
    Session& session_;
    IntervalJournal journal_;
    std::map<unsigned, Reading> readings_;
    /// What a dry run has pretended to write, by module ID.
    std::map<unsigned, Interval> pretended_;
};

} // namespace canvolt::maxwell
