#include "canvolt/sim/serve.hpp"

#include <utility>

namespace canvolt {

void serve(SimBus& simulator, Bus& outside, const Notify& notify, const std::function<bool()>& keep_going) {
    auto& wire = simulator.wire();
    if (const auto link = outside.link(); link && link->rate != Bitrate{})
        simulator.bench().rate = link->rate;
    else
        wire.ignore_rates();

    const auto offset = outside.now() - wire.now();
    const auto catch_up = [&] {
        for (const auto now = outside.now() - offset; wire.now() < now || wire.next_event() <= now;)
            wire.step(now);
    };
    for (bool warned = false; keep_going();) {
        try {
            catch_up();
            for (const auto& frame : std::exchange(wire.inbox(), {})) {
                if (frame.type != FrameType::error)
                    outside.send(frame);
            }
            Frame frame;
            if (outside.receive(frame, std::min(wire.next_event(), wire.now() + 100ms) + offset) &&
                frame.type == FrameType::data) {
                catch_up();
                wire.send_from_host(frame);
            }
        } catch (const NotAcknowledged& error) {
            // Real devices carry on when the host goes away.
            if (!std::exchange(warned, true))
                notify(error.what());
        }
    }
}

} // namespace canvolt
