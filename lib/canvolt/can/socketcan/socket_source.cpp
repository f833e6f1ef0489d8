#include "canvolt/can/socketcan/socket_source.hpp"

#include "canvolt/can/error_frame.hpp"
#include "canvolt/can/socketcan/interface.hpp"
#include "canvolt/can/socketcan/raw_socket.hpp"
#include "canvolt/can/socketcan/steady_stamps.hpp"
#include "canvolt/support/io/signals.hpp"

#include <utility>

namespace canvolt {
namespace {

using Outcome = RawSocket::Outcome;

class SocketSource final : public FrameSource {
public:
    SocketSource(const std::vector<FilteredName>& interfaces, Time end, ListenerEvents events)
        : events_{std::move(events)}, end_{end} {
        for (const auto& interface : interfaces) {
            ports_.push_back({interface, RawSocket{interface.name, interface.filters, false}});
            if (interface.name != any_interface && !is_up(interface.name))
                fail_as_down(interface.name);
        }
    }

    bool next(Frame& frame) override {
        while (true) {
            const auto now = steady_time();
            end_ = stop_requested() ? std::min(end_, now) : end_;
            auto* port = earliest();
            if (port == nullptr) {
                stamps_.note_idle(now);
                if (now >= end_)
                    return false;
                wait();
                continue;
            }
            // Frames from before the end still count, so that none is lost.
            if (stamps_.of(port->ahead->time) > end_)
                return false;
            frame = *std::exchange(port->ahead, std::nullopt);
            if (reports_overrun(frame))
                events_.frames_lost({frame.bus, Loss::Place::controller});
            if (frame.type != FrameType::error || port->interface.filters.pass(frame))
                return true;
        }
    }

private:
    struct Port {
        FilteredName interface;
        std::optional<RawSocket> socket;
        std::optional<Frame> ahead{};
        std::uint64_t reported_lost = 0;
        bool away = false;
    };

    /// Each socket's frames are in order, so one frame ahead from each is enough to merge them.
    Port* earliest() {
        Port* first = nullptr;
        for (auto& port : ports_) {
            if (!port.ahead)
                read_ahead(port);
            if (port.ahead && (first == nullptr || port.ahead->time < first->ahead->time))
                first = &port;
        }
        return first;
    }

    void read_ahead(Port& port) {
        if (port.away)
            look_for(port);
        if (!port.socket)
            return;
        Frame frame;
        auto outcome = port.socket->read(frame);
        // The kernel reports the error before the frames that it had already received.
        while (outcome == Outcome::down || outcome == Outcome::gone) {
            port.away = true;
            events_.link_changed(port.interface.name, outcome == Outcome::down ? "went down" : "was unplugged");
            outcome = port.socket->read(frame);
        }
        if (outcome == Outcome::done)
            port.ahead = frame;
        const auto lost = outcome == Outcome::done ? port.socket->dropped() : port.socket->count_dropped();
        if (lost > port.reported_lost)
            events_.frames_lost(
                {port.interface.name, Loss::Place::kernel, lost - std::exchange(port.reported_lost, lost)});
        if (outcome == Outcome::later && port.away && !port.socket->is_bound()) {
            port.socket.reset();
            events_.frames_lost({port.interface.name, Loss::Place::unplugged_adapter});
        }
    }

    void look_for(Port& port) const {
        const auto& [name, filters] = port.interface;
        if (!port.socket && is_can_interface(name)) {
            port.socket.emplace(name, filters, false);
            port.reported_lost = 0;
            Frame ignored;
            if (!is_up(name))
                port.socket->read(ignored); // a socket that is bound while down starts with that error
        }
        if (port.socket && port.socket->is_bound() && is_up(name)) {
            port.away = false;
            events_.link_changed(name, "is back");
        }
    }

    void wait() {
        auto deadline = events_.while_idle();
        if (deadline == no_time) {
            end_ = std::min(end_, steady_time());
            return;
        }
        descriptors_.clear();
        for (const auto& port : ports_) {
            if (port.socket)
                descriptors_.push_back({port.socket->descriptor(), POLLIN, 0});
            if (port.away)
                deadline = std::min(deadline, steady_time() + 10ms);
        }
        wait_until_ready(descriptors_, std::min(deadline, end_));
    }

    ListenerEvents events_;
    std::vector<Port> ports_;
    std::vector<pollfd> descriptors_;
    SteadyStamps stamps_;
    /// In steady time.
    Time end_;
};

} // namespace

std::unique_ptr<FrameSource> listen_to(const std::vector<FilteredName>& interfaces, Time end,
                                       ListenerEvents events) {
    return std::make_unique<SocketSource>(interfaces, end, std::move(events));
}

} // namespace canvolt
