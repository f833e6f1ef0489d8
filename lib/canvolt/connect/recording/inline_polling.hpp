#pragma once

#include "canvolt/can/slcan/serial_port.hpp"
#include "canvolt/connect/connection.hpp"
#include "canvolt/connect/open_frames.hpp"

namespace canvolt {

/// Polls and listens in one thread, for the simulator and a serial adapter, which have no second socket to
/// listen on. An adapter that is unplugged is waited for.
class InlinePolling {
public:
    /// `tap` hears the questions and all other frames.
    InlinePolling(const Source& source, ConnectOptions options, Listening listening, Tap tap)
        : source_{source}, options_{std::move(options)}, listening_{std::move(listening)}, tap_{std::move(
                                                                                               tap)} {}

    /// Returns whether the devices were put back as they were.
    bool run(const Families& families, std::span<const Selector> devices, Duration interval);

private:
    void poll(const Families& families, std::span<const Selector> devices, Duration interval);
    void pass_on(Frame frame) const;
    bool await_adapter();
    [[nodiscard]] bool is_to_end() const { return listening_.events.while_idle() == no_time; }

    const Source& source_;
    ConnectOptions options_;
    Listening listening_;
    Tap tap_;
    std::optional<PortWatch> watch_;
    /// Empty until the bus has been open.
    std::string_view name_;
    Time end_ = never;
    bool is_away_ = false;
    bool in_order_ = true;
};

} // namespace canvolt
