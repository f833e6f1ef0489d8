#include "canvolt/can/listener.hpp"

#include "canvolt/support/text.hpp"

namespace canvolt {

std::string to_string(const Loss& loss) {
    const auto frames = counted(loss.count, "frame");
    const auto of_bus = loss.bus.empty() ? std::string{} : text(" of {}", loss.bus);
    if (loss.place == Loss::Place::unplugged_adapter)
        return text("lost all frames{} while it was unplugged", of_bus);
    if (loss.place == Loss::Place::kernel)
        return text("lost {}{} in the kernel", frames, of_bus);
    return text("lost {} or more{} {}", frames, of_bus,
                loss.place == Loss::Place::controller ? "in the controller" : "on the serial line");
}

} // namespace canvolt
