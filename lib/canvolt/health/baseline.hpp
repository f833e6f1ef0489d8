#pragma once

#include "canvolt/health/assessment.hpp"

namespace canvolt::health {

/// Earlier measurements, from the output of `health --json`.
class Baseline {
public:
    static constexpr std::size_t largest_file = 64 << 20;

    /// Takes JSON Lines, or the same objects indented or in an array. Throws an error with `name` and the line.
    Baseline(std::string_view content, const std::string& name);

    /// A module's figures as shares of its earliest ones here.
    [[nodiscard]] Assessment::Wear wear_of(const Assessment& assessment) const;

private:
    struct Entry {
        std::string device;
        std::string serial;
        std::optional<Estimate> capacitance;
        /// The ESR of a capacitor.
        std::optional<Estimate> resistance;
    };

    /// Those of one device, or why there are none.
    [[nodiscard]] std::variant<std::vector<const Entry*>, std::string>
    entries_of(const DeviceInfo& device) const;

    std::vector<Entry> entries_;
};

} // namespace canvolt::health
