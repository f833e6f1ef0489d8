#pragma once

#include "canvolt/connect/replay/destinations.hpp"
#include "canvolt/connect/replay/replay_schedule.hpp"
#include "canvolt/decode/selector.hpp"

namespace canvolt {

struct ReplayOptions {
    static constexpr std::uint64_t forever = ~std::uint64_t{0};

    Timing timing{};
    std::uint64_t passes = 1;
    TimeWindow window{};
    /// Only these devices' frames; all frames if it is empty.
    std::vector<Selector> devices{};
    /// Without it, a frame that would change a device is held back from any bus that can lead to hardware.
    bool allow_commands = false;
};

/// Sends the frames of `logs`, one log after the other, with their timing. `buses` is as for `Destinations`.
Status replay(const std::vector<std::string>& logs, const std::vector<std::string>& buses,
              const Opening& opening, const Families& families, const ReplayOptions& options);

} // namespace canvolt
