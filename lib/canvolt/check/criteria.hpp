#pragma once

#include "canvolt/decode/selector.hpp"

namespace canvolt {

struct Limit {
    std::string key;
    Decimal bound;
    bool is_maximum;
    /// "at most 0.05".
    std::string words;
};

/// Reads `KEY=VALUE`. Throws a usage error.
Limit parse_limit(std::string_view typed, bool is_maximum);

struct Criteria {
    std::vector<Selector> devices;
    std::optional<std::uint64_t> count;
    std::string firmware;
    std::vector<Limit> limits;
    std::vector<std::string> ignored_alarms;
    /// How long a device may be silent; by default that follows from its own rhythm.
    std::optional<Duration> silence;
    /// On a live bus.
    Duration poll_interval = 500ms;
};

/// One reason why a pack fails.
struct Finding {
    /// Its device's family is empty for a finding about the whole bus.
    std::string_view bus;
    Device device;
    /// `alarm`, `limit`, `missing` and so on.
    std::string_view check;
    std::string reason;
    Time time = no_time;
    std::string serial{};
    /// `key`, `value` and `limit`, where they apply.
    Record details{};
};

Record to_record(const Finding& finding);

} // namespace canvolt
