#pragma once

#include "canvolt/poll/scanner.hpp"

namespace canvolt {

struct BitrateChange {
    Bitrate rate;
    /// Go ahead although others stay at the old rate.
    bool force = false;
    Duration wait{};
};

/// Throws unless the family can be set to this rate.
void require_bitrate(const Family& family, Bitrate rate);
void change_bitrate(Scanner& scanner, const Selector& selector, const BitrateChange& change,
                    const OnChange& report);

} // namespace canvolt
