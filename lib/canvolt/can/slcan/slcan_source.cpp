#include "canvolt/can/slcan/slcan_source.hpp"

#include "canvolt/can/error_frame.hpp"
#include "canvolt/can/slcan/slcan_bus.hpp"
#include "canvolt/support/io/signals.hpp"

#include <utility>

namespace canvolt {
namespace {

constexpr Duration time_between_looks = 100ms;
/// At the end, what the port still holds is read. On a busy bus it is never empty, so this is the limit.
constexpr Duration longest_last_reading = 100ms;

class SlcanSource final : public FrameSource {
public:
    SlcanSource(const SerialAddress& address, Bitrate rate, Filters filters, std::optional<Duration> span,
                ListenerEvents events)
        : address_{address}, rate_{rate}, filters_{std::move(filters)}, events_{std::move(events)},
          bus_{std::in_place, address, rate}, watch_{address.path}, name_{bus_->name()},
          end_{span ? steady_time() + *span : never} {}

    bool next(Frame& frame) override {
        while (true) {
            const auto now = steady_time();
            end_ = stop_requested() ? std::min(end_, now) : end_;
            // Frames from before the end still count, so that none is lost.
            if (now - longest_last_reading < end_ && receive(frame, no_time))
                return true;
            if (now >= end_)
                return false;
            const auto next_call = events_.while_idle();
            if (next_call == no_time)
                end_ = now;
            else if (!bus_)
                look_for_adapter(std::min(next_call, end_));
            else if (receive(frame, std::min(next_call, end_)))
                return true;
        }
    }

private:
    bool receive(Frame& frame, Time deadline) {
        try {
            for (; bus_ && bus_->receive(frame, deadline); deadline = no_time) {
                report_losses();
                frame.bus = name_; // also when the adapter has come back as another device
                if (reports_overrun(frame))
                    events_.frames_lost({name_, Loss::Place::controller});
                if (filters_.pass(frame))
                    return true;
            }
            report_losses();
        } catch (const Unplugged&) {
            if (!watch_.can_return())
                throw;
            bus_.reset();
            events_.link_changed(name_, "was unplugged");
            events_.frames_lost({name_, Loss::Place::unplugged_adapter});
        }
        return false;
    }

    void report_losses() {
        if (const auto lost = bus_ ? bus_->lost_on_line() : 0; lost > reported_lost_)
            events_.frames_lost({name_, Loss::Place::serial_line, lost - std::exchange(reported_lost_, lost)});
    }

    void look_for_adapter(Time deadline) {
        wait_until_ready({}, std::min(deadline, steady_time() + time_between_looks));
        if (!watch_.has_returned())
            return;
        try {
            bus_.emplace(address_, rate_);
        } catch (const Error&) {
            return; // a new device gets its permissions a moment after its name
        }
        watch_ = PortWatch{address_.path};
        reported_lost_ = 0;
        events_.link_changed(name_, "is back");
    }

    SerialAddress address_;
    Bitrate rate_;
    Filters filters_;
    ListenerEvents events_;
    /// Absent while the adapter is unplugged.
    std::optional<SlcanBus> bus_;
    PortWatch watch_;
    std::string_view name_;
    Time end_;
    std::uint64_t reported_lost_ = 0;
};

} // namespace

std::unique_ptr<FrameSource> listen_to(const SerialAddress& address, Bitrate rate, Filters filters,
                                       std::optional<Duration> span, ListenerEvents events) {
    return std::make_unique<SlcanSource>(address, rate, std::move(filters), span, std::move(events));
}

} // namespace canvolt
