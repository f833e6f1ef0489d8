#pragma once

#include "canvolt/health/discharge/discharge.hpp"
#include "canvolt/health/suspects.hpp"
#include "canvolt/health/throughput.hpp"
#include "canvolt/protocol/client.hpp"

namespace canvolt::health {

/// All that was found out about one module.
struct Assessment {
    DeviceInfo device;
    Storage storage = Storage::capacitor;
    /// Whether its parts are the sections between taps, and not cells.
    bool in_sections = false;
    std::size_t part_count = 0;
    /// In seconds, like all times here.
    std::optional<double> last_heard{};

    /// Of a capacitor: the last of the discharges that give the most figures, and how many give any.
    std::optional<double> rated_volts{};
    Discharge discharge{};
    unsigned discharges = 0;

    /// Of a battery, in ohms.
    Results resistance{};
    PlotData resistance_plot{};

    /// Always there for a battery. A capacitor has it if its current was measured on the voltage's clock.
    std::optional<Throughput> throughput{};
    /// Only for a current from a file.
    std::optional<ClockShift> current_shift{};
    /// What was assumed, for the user.
    std::vector<std::string> notes{};

    /// Of the longest rest, in volts a second.
    Results drift{};
    double rest_start = 0;
    double rest_end = 0;
    PlotData rest_plot{};

    Suspects weak{};
    Suspects leaking{};

    /// As shares of an earlier measurement; absent without a baseline.
    struct Wear {
        Results capacitance;
        Results resistance;
    };
    std::optional<Wear> wear{};
};

/// How a figure is shown: as `STEM_UNIT`, with `STEM_error_UNIT` beside it.
struct Quantity {
    std::string_view stem;
    std::string_view unit;
    /// From the unit without a prefix.
    double factor;
    /// Whether each cell or section has it too.
    bool has_parts = true;
};

namespace quantities {
constexpr Quantity capacitance{"capacitance", "F", 1};
constexpr Quantity esr{"esr", "mohm", 1e3};
constexpr Quantity resistance{"resistance", "mohm", 1e3};
constexpr Quantity drift{"drift", "mV_per_h", 3.6e6};
constexpr Quantity capacitance_left{"capacitance", "pct", 100, false};
constexpr Quantity esr_grown{"esr", "pct", 100, false};
constexpr Quantity resistance_grown{"resistance", "pct", 100, false};
constexpr Quantity charge_in{"charge_in", "Ah", 1 / 3600.0, false};
constexpr Quantity charge_out{"charge_out", "Ah", 1 / 3600.0, false};
constexpr Quantity energy_in{"energy_in", "Wh", 1 / 3600.0, false};
constexpr Quantity energy_out{"energy_out", "Wh", 1 / 3600.0, false};
} // namespace quantities

struct Shown {
    Quantity quantity;
    const Results* figures;
};

/// The quantities that this kind of module has, in the order of its record.
std::vector<Shown> figures_of(const Assessment& assessment);

/// An estimate with the digits that its error allows. The error is rounded up, and includes the value's
/// rounding.
struct Rounded {
    Decimal value;
    Decimal error;
};
Rounded round_off(Estimate estimate, const Quantity& quantity);

Time to_time(double seconds);

/// One line that gives the reason for each figure that is null.
std::string reason_of(const Assessment& assessment);

enum class Detail : std::uint8_t { named_parts, all_parts };
/// The `health` record.
Record to_record(const Assessment& assessment, Detail detail);

} // namespace canvolt::health
