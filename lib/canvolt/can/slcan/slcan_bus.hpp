#pragma once

#include "canvolt/can/slcan/slcan_channel.hpp"
#include "canvolt/can/wire_pacer.hpp"

namespace canvolt {

/// A serial adapter as a bus, with no kernel driver. However this ends, the adapter's channel is closed.
class SlcanBus final : public Bus {
public:
    /// Without a rate the channel stays closed, for `set_link` to open.
    SlcanBus(const SerialAddress& address, std::optional<Bitrate> rate, Notify notify = ignore_note);
    SlcanBus(const SlcanBus&) = delete;
    ~SlcanBus() override;

    [[nodiscard]] std::string_view name() const override { return adapter_.name(); }
    [[nodiscard]] Time now() const override { return steady_time(); }

    void send(const Frame& frame) override;
    bool receive(Frame& frame, Time deadline) override;
    [[nodiscard]] std::uint64_t dropped() const override { return lost_on_line() + adapter_.overruns(); }
    /// The part of `dropped` that no error frame reports.
    [[nodiscard]] std::uint64_t lost_on_line() const { return adapter_.lost_on_line() + restarts_; }
    [[nodiscard]] bool confirms_sending() const override;

    [[nodiscard]] std::optional<Link> link() const override { return link_; }
    void set_link(const Link& link) override;
    /// Waits until all that was queued has had the time to leave.
    void close() override;

private:
    void require_intelligible() const;
    void send_until_taken(const std::string& line);
    void handle_missing_answer();
    void wait_until(Time time);
    void ask_for_status();
    [[noreturn]] void fail_as_stopped() const;
    void close_channel();

    slcan::Adapter adapter_;
    slcan::Channel channel_;
    Link link_{{}, false, false};
    bool answers_frames_ = false;
    bool has_answered_a_frame_ = false;
    bool has_doubtful_frames_ = false;
    /// Whether it may answer `F`, as far as is known.
    bool can_report_status_ = false;
    /// Whether it has answered `F` since the channel was opened.
    bool has_status_ = false;
    unsigned missed_statuses_ = 0;
    std::uint64_t restarts_ = 0;
    Time next_status_ = never;
    WirePacer pacer_;
    Time last_sent_ = no_time;
};

/// Throws a usage error unless adapters have a command for the rate.
void require_slcan_rate(Bitrate rate);

} // namespace canvolt
