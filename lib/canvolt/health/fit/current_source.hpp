#pragma once

// Where a discharge's current comes from, and how a file's clock is matched with the voltage's.

#include "canvolt/health/fit/load.hpp"

namespace canvolt::health {

/// A cycler's or a load's record of the current. Its clock is never exactly the bus's.
struct CurrentFile {
    /// On the file's own clock, which is its column of dates if it has one.
    Trace amps;
    /// When its test began, on that clock, if it has both dates and a test time. Otherwise 0.
    double zero = 0;

    /// Whether its clock counts from 1970.
    [[nodiscard]] bool is_dated() const;
};

struct FileAndLog {
    const CurrentFile* file;
    double log_start;

    /// The seconds to add to the file's times if it counts from the log's first frame.
    [[nodiscard]] double shift_from_start() const { return log_start - file->zero; }
};

/// Nothing, the amperes that the user stated, a sensor's readings, or a file.
using CurrentSource = std::variant<std::monostate, double, SensedCurrent, FileAndLog>;

/// A discharge as the voltage shows it.
struct ObservedFall {
    /// All of the module's voltages, and those from the highest to the lowest.
    Samples volts;
    Samples fall;
    /// The stretch that is measured.
    double from;
    double to;
    std::optional<Onset> start;
};

/// The load of that discharge, or why it is not known.
LoadOrReason load_during(const CurrentSource& source, const ObservedFall& seen);

/// For a battery, which shows no single step to match: the shift by which the file covers the log's time, if
/// there is one.
std::optional<ClockShift> shift_by_overlap(const FileAndLog& source);

} // namespace canvolt::health
