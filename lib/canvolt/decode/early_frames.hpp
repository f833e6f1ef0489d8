#pragma once

#include "canvolt/detect/claims.hpp"

#include <map>
#include <vector>

namespace canvolt {

/// Frames that could wait no longer for their sender to be confirmed, kept in case it is after all. A slow
/// device's first alarm may be among them.
class EarlyFrames {
public:
    struct Entry {
        Frame frame;
        Claim claim;
        Time steady;
    };
    struct Kept {
        std::vector<Entry> entries;
        /// The first frame with some evidence for which there was no room.
        std::optional<Entry> first_lost;
    };

    void keep(const Frame& frame, const Claim& claim, Time steady);
    /// Gives up those of one sender.
    Kept take(std::string_view bus, std::uint32_t sender);
    [[nodiscard]] bool empty() const { return by_sender_.empty(); }
    void clear() { by_sender_.clear(); }

private:
    std::map<std::pair<std::uint32_t, std::string_view>, Kept> by_sender_;
};

} // namespace canvolt
