#pragma once

#include "canvolt/health/input/curve_clock.hpp"
#include "canvolt/health/module_watch.hpp"
#include "canvolt/logread/lines.hpp"

#include <deque>

namespace canvolt::health {

/// Reads a table of time and voltage or current, of any length. canvolt-curves(5) describes the files.
class CurveFile {
public:
    struct Row {
        double time;
        std::optional<double> volts;
        /// Positive while charging, if the file says which rows charge.
        std::optional<double> amps;
    };

    /// Whether `raw` starts like a table of time and voltage. It consumes nothing.
    static bool is_curve(Input& raw);

    /// Rows that cannot be read, and the choices that were made, go to `damage`. Throws as `find_layout` does.
    CurveFile(std::unique_ptr<Input> raw, Dimension wanted, const CurveOptions& options, DamageReport& damage);
    CurveFile(const CurveFile&) = delete;

    [[nodiscard]] const CurveLayout& layout() const { return layout_; }
    [[nodiscard]] const CurveClock& clock() const { return clock_; }
    /// Absent at the end. Throws an error if the times go back, or are too coarse to tell the rows apart.
    std::optional<Row> next();

private:
    struct NumberedLine {
        std::string text;
        std::uint64_t number;
    };

    CurveLayout read_layout(Dimension wanted, const CurveOptions& options);
    std::optional<std::string_view> next_line();
    std::optional<Row> read_row();
    void skip_untimed(std::string_view line);
    std::optional<double> number_in(const std::optional<CurveColumn>& column);
    [[nodiscard]] std::string place() const;

    Lines lines_;
    /// The lines in which the table was looked for, as far as they have not been read as rows yet.
    std::deque<NumberedLine> ahead_;
    NumberedLine current_{};
    CurveLayout layout_;
    CurveClock clock_{layout_};
    RowCells cells_;
    /// Where a reading without a time was, since the last row that had one.
    std::string untimed_place_;
    bool is_in_other_table_ = false;
};

/// All of a file's current, thinned if it is very long.
CurrentFile read_current(CurveFile& file);

/// Measures a curve as the device `curve`. Its own current counts if `supply` has none. Rows after `span` are
/// left out.
Assessment assess_curve(CurveFile& file, CurrentInputs supply, ModuleSpec spec,
                        std::optional<Duration> span = {});

} // namespace canvolt::health
