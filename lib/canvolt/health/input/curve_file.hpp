#pragma once

#include "canvolt/health/input/curve_layout.hpp"
#include "canvolt/health/module_watch.hpp"
#include "canvolt/logread/lines.hpp"

namespace canvolt::health {

/// Reads a table of time and voltage or current, of any length.
class CurveFile {
public:
    struct Row {
        double time;
        std::optional<double> volts;
        std::optional<double> amps;
    };

    /// Looks at the start of `raw`, and consumes nothing. Absent if that is no such table.
    static std::optional<CurveLayout> layout_of(Input& raw, Dimension wanted, std::string_view name);

    /// Rows that cannot be read go to `damage`.
    CurveFile(std::unique_ptr<Input> raw, const CurveLayout& layout, const std::string& name,
              DamageReport& damage);

    [[nodiscard]] bool has_current() const { return layout_.amps.has_value(); }
    /// Absent at the end. Throws an error if the times go back, or are too coarse to tell the rows apart.
    std::optional<Row> next();

private:
    std::optional<Row> read(const std::vector<std::string>& cells);
    double in_order(Moment moment);

    Lines lines_;
    CurveLayout layout_;
    std::optional<double> last_time_;
    /// Where a reading without a time was, since the last row that had one.
    std::string untimed_place_;
    double days_passed_ = 0;
    std::uint64_t rows_ = 0;
    std::uint64_t repeated_times_ = 0;
};

/// All of a file's current, thinned if it is very long.
Trace read_current(CurveFile& file);

/// Measures a curve as the device `curve`. Its own current counts if `supply` has none. Rows after `span` are
/// left out.
Assessment assess_curve(CurveFile& file, CurrentInputs supply, std::optional<double> rated_volts,
                        std::optional<Duration> span = {});

} // namespace canvolt::health
