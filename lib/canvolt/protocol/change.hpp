#pragma once

#include "canvolt/protocol/family.hpp"

#include <functional>

namespace canvolt {

/// What a command did to one setting of one device. Values are written as the user would type them.
struct Change {
    /// Where the device is now.
    Device device;
    std::string serial;
    std::string_view setting;
    /// Absent where it cannot be read.
    std::optional<std::string> was;
    std::string now;
    /// Why the device could not confirm the change; empty if it did.
    std::string unverified_because{};
    /// More about the outcome, such as a measurement.
    Record details{};

    [[nodiscard]] bool verified() const { return unverified_because.empty(); }
};

using OnChange = std::function<void(const Change&)>;

Record to_record(const Change& change, std::string_view message);

std::optional<std::int64_t> find_setting(const Settings& settings, std::string_view key);

/// Reads `status,taps` as the bits of these flags within their byte. Throws a usage error.
std::int64_t parse_flags(std::string_view key, std::string_view typed, std::span<const Name> flags);

/// A setting that a device keeps as a count of equal steps.
struct Steps {
    enum class Unit : std::uint8_t { milliseconds, millivolts };

    Unit unit;
    std::int64_t step;
    std::int64_t fewest;
    std::int64_t most;
    /// Whether 0 steps is valid too, and means off.
    bool can_be_off = false;

    /// Reads `500ms`, `3.0V` or `off`. A value out of range or between steps is refused, with its neighbours.
    [[nodiscard]] std::int64_t parse(std::string_view key, std::string_view typed) const;
    [[nodiscard]] std::string show(std::int64_t count) const;
    [[nodiscard]] Duration duration(std::int64_t count) const { return 1ms * step * count; }
    /// The setting that gives about this period.
    [[nodiscard]] std::int64_t nearest(Duration period) const { return (period + 500us * step) / (1ms * step); }
};

} // namespace canvolt
