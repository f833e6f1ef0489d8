#pragma once

#include "canvolt/health/input/curve_table.hpp"
#include "canvolt/table/times.hpp"

namespace canvolt::health {

struct CurveColumn {
    std::size_t index;
    /// Its heading in quotes, or else its number.
    std::string name;
    Notation notation;
    /// Of a column of times.
    TimeStyle style = TimeStyle::number;

    /// In seconds, volts or amperes.
    [[nodiscard]] std::optional<double> read(std::string_view cell) const {
        return to_seconds(cell, style, notation);
    }
};

/// Which table and columns of a file hold a curve, and how they are written.
struct CurveLayout {
    TableShape shape;
    CurveColumn time;
    std::optional<CurveColumn> volts{};
    std::optional<CurveColumn> amps{};
    /// The computer's date, beside the instrument's own clock in `time`.
    std::optional<CurveColumn> date{};
    /// The number of the test's step.
    std::optional<std::size_t> step{};
    /// Says whether a row charges or discharges. Maccor's current may have no sign.
    std::optional<std::size_t> direction{};
    /// Whether `time` holds dates, in any style.
    bool time_is_date = false;
    /// Seconds by which two of its times can be wrong against each other. A cycler's own clock has no such
    /// error, even in whole seconds, because it takes its samples by that clock.
    double time_error = 0;
    /// Whether the heading, the dates or the user gave the unit of time.
    bool knows_unit = true;
    /// What the user should know about the choices that were made.
    std::vector<std::string> notes{};
};

/// `the time is 'TestTime' in min, the voltage is 'Volts' in V`.
std::string describe_columns(const CurveLayout& layout);

/// Whether these first lines of a file hold a table of time and the `wanted` voltage or current.
bool holds_curve(std::span<const std::string_view> lines, Dimension wanted);

/// Throws an error if there is no such table, if two columns could each be the one, or if the file's dates
/// contradict its unit of time.
CurveLayout find_layout(std::span<const std::string_view> lines, Dimension wanted, const CurveOptions& options);

} // namespace canvolt::health
