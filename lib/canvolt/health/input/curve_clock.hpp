#pragma once

// A curve's column of times: which one is best, its unit, and how to go on where it starts again.

#include "canvolt/health/input/curve_layout.hpp"

namespace canvolt::health {

/// Points to add to those of the column's heading: none for a clock that runs through the whole table, and
/// fewer for one that starts again, has coarse times, or stands still.
int rank_as_clock(const CurveTable& table, const CurveColumn& column);

/// If these numbers are dates, as a spreadsheet's days or as a count since 1970, sets `column` to read them so.
bool take_as_date(const RowCells& cells, CurveColumn& column);

/// Sets the unit of `layout.time`, and checks it against `layout.date`. Returns whether canvolt chose a unit
/// that nobody stated. Throws an error if the dates contradict the heading, or fit no unit.
bool choose_time_unit(const CurveTable& table, const CurveOptions& options, CurveLayout& layout);

/// Turns the times of a curve's rows into one clock that never goes back.
class CurveClock {
public:
    /// `layout` must outlive it.
    explicit CurveClock(const CurveLayout& layout) : layout_{layout} {}

    /// A summary line came between two rows, so a new step begins.
    void note_summary() { is_new_step_ = true; }
    /// Takes a row with the time that it states. Throws an error, without the file's name, if the time goes
    /// back and nothing shows that a new step began.
    double advance(double stated, const RowCells& row);
    /// Call it after the last row. Throws an error, without the file's name, if the times are too coarse, or if
    /// the dates contradict a unit that was only assumed.
    void finish() const;

    /// The date, in seconds since 1970, at which this clock read 0. Absent without a column of dates.
    [[nodiscard]] std::optional<double> origin() const { return origin_; }

private:
    [[nodiscard]] double step_at_restart(double stated, std::string_view date) const;

    const CurveLayout& layout_;
    std::optional<double> last_stated_;
    double offset_ = 0;
    double first_ = 0;
    std::optional<double> origin_;
    /// Cells of the row before. A date is parsed only when it is needed, since that is slow.
    std::string last_date_;
    std::string last_step_;
    bool is_new_step_ = false;
    std::uint64_t rows_ = 0;
    std::uint64_t repeated_times_ = 0;
};

} // namespace canvolt::health
