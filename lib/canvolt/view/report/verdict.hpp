#pragma once

// What an outcome means for the run and for each device. JUnit, the HTML page and the record all take it from
// here.

#include "canvolt/view/report/report.hpp"

namespace canvolt {

struct Verdict {
    enum class Kind : std::uint8_t {
        pass,
        /// A fault of the product.
        fail,
        /// A fault of the station, so the product has not been judged.
        error,
    };

    Kind kind = Kind::pass;
    /// A word of canvolt-record(5); empty for a pass.
    std::string_view cause{};
};

Verdict verdict_of(const Outcome& outcome);

enum class DeviceResult : std::uint8_t {
    pass,
    fail,
    /// It has no finding of its own, but the log is damaged, or its string or its BMS has one.
    unproven,
    /// `health` could not give a single figure for it.
    not_measured,
};

/// `index` is the device's place in `Outcome::devices`.
DeviceResult result_of(const Outcome& outcome, std::size_t index);
/// The values that the verdict on a device rests on, without its serial, label and firmware.
Record judged_values(const Outcome& outcome, std::size_t index);
/// From 1. Absent without a rack file, and for a device that is not in it.
std::optional<std::size_t> slot_of(const Outcome& outcome, const Device& device);
bool has_no_figure(const health::Assessment& assessment);

} // namespace canvolt
