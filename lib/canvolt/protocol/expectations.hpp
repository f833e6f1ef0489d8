#pragma once

// What a family declares so that its devices can be judged by code that knows no vendor.

#include "canvolt/record/keys.hpp"
#include "canvolt/record/record.hpp"

#include <string>
#include <vector>

namespace canvolt {

/// A message that a verdict on a device rests on.
struct RequiredMessage {
    enum class Kind : std::uint8_t {
        /// It says whether the device has an alarm, so no log is too short to need it.
        essential,
        /// The device always sends it.
        always,
        /// It comes when it is asked for or turned on, and is missed only then.
        optional,
    };

    std::string_view message;
    Kind kind = Kind::always;
    /// From the document; 0 where it is a setting, and so is learnt from the bus.
    Duration period{};
    /// For a message in several frames: the keys, without their units, that all belong to it.
    std::vector<std::string> keys{};
    /// A request that brings it, besides `get_MESSAGE` and any that lists it under `messages`.
    std::string_view asked_by{};
    /// It holds settings, which stay valid however long ago they came.
    bool holds_settings = false;
};

/// Something that holds for the values of a healthy device.
struct SelfCheck {
    enum class Kind : std::uint8_t {
        is_true,
        is_false,
        /// It goes up with each message.
        moves,
        /// It holds the code of the last fault, so it does not change, except to 0.
        gets_no_new_code,
        /// Its values are those of one device; see check/twin_signs.hpp.
        is_one_series,
        /// It is the number of the device's parts.
        counts_parts,
    };

    std::string_view key;
    Kind kind;
    /// The finding's `check`. For `alarm`, `--ignore-alarm` takes `alarm_name`.
    std::string_view check;
    std::string_view words;
    std::string_view alarm_name{};
    /// For `is_one_series`: the value of a full device, in the key's unit, unless it has a rated voltage.
    double full_scale = 0;
};

/// For a family with no counter by which to tell two devices at one address apart.
constexpr SelfCheck one_series(std::string_view key, double full_scale) {
    return {key,
            SelfCheck::Kind::is_one_series,
            "two_senders",
            "its frames alternate between values that one device cannot have, so several devices seem to share "
            "this address",
            {},
            full_scale};
}

/// A sensor that reports the end of its range for anything beyond. In the key's unit.
struct Clamp {
    std::string_view key;
    std::optional<int> floor;
    std::optional<int> ceiling;
};

/// Learns from one bus's records what a device's voltages in counts are worth.
class ScaleFinder {
public:
    virtual ~ScaleFinder() = default;
    virtual void take(const Record& record) = 0;
    /// Absent unless the scale is proved.
    [[nodiscard]] virtual std::optional<Decimal> volts(Address device, std::int64_t counts) const = 0;
    /// The time from which a BMS's voltage fitted its modules' cells under no scale that it can have.
    [[nodiscard]] virtual std::optional<Time> mismatch(Address /*device*/) const { return std::nullopt; }
    /// A hint, as a literal, if the records disprove the scale that `-f` states for the device; else null.
    [[nodiscard]] virtual const char* contradiction(Address /*device*/) const { return nullptr; }
};

} // namespace canvolt
